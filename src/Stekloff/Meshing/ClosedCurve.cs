using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Meshing;

/// <summary>
/// A curve that closes as its parameter runs from 0 to 2π, cut at its corners and then into arcs so short that a
/// polynomial follows each to rounding.
/// </summary>
internal sealed class ClosedCurve
{
    /// <summary>Symmetric curves have their corners at multiples of this share of a turn.</summary>
    private const int FirstArcs = 8;

    /// <summary>Of the coordinates: the rounding of a formula, times what even steps magnify it by.</summary>
    private const double Exact = 4e-14;

    /// <summary>Of the body's size. Ends that are further apart are not meant to meet.</summary>
    private const double WidestGap = 1e-9;

    /// <summary>
    /// Of the body's size. A smooth curve needs no arc this short, so one that does has a corner there.
    /// </summary>
    private const double ShortestSmooth = 1e-5;

    /// <summary>Of the body's size. Gmsh is not sure to mesh beside shorter sides.</summary>
    private const double Shortest = 1e-6;

    /// <summary>The parameter has few digits left within a shorter step.</summary>
    private const double LeastStep = 1e-14;

    /// <summary>Over its chord. A cell is bent safely to this height, at which an arc turns by about 45°.</summary>
    private const double MostHeight = 0.1;

    /// <summary>Between neighbours' lengths, which keeps the triangles between them well shaped.</summary>
    private const double MostRatio = 3;

    /// <summary>Chords that cross after so many halvings, or in such numbers, belong to arcs that do.</summary>
    private const int MostUntanglings = 14;
    private const int MostTangled = 2000;

    /// <summary>A curve that needs more is noise, or turns without end.</summary>
    private const int MostArcs = 50_000;

    private readonly Func<double, Point3> _place;
    private readonly string _source;
    private readonly Box _box;
    private List<CurveArc> _arcs = [];

    private ClosedCurve(Func<double, Point3> place, string source)
    {
        const int Samples = 997;
        _source = source;
        _box = Box.Around(Arrays.Of(Samples, k => place(Math.Tau * k / Samples)));
        _place = t => place(t < Math.Tau ? t : 0);
    }

    /// <summary>Where each arc begins.</summary>
    public Point3[] Corners => [.. _arcs.Select(arc => arc.Samples[0])];

    /// <summary>See <see cref="CurveArc.Samples"/>.</summary>
    public IEnumerable<Point3[]> Arcs => _arcs.Select(arc => arc.Samples);

    private double Size => _box.Diagonal;

    private double Rounding => Exact * (Size + _box.Centre.Length);

    /// <param name="cells">No arc is longer than this share of the bounding box.</param>
    /// <exception cref="InputException">It is not closed, or intersects itself.</exception>
    public static ClosedCurve Trace(Func<double, Point3> place, string source, int cells)
    {
        var curve = new ClosedCurve(place, source);
        if (!(curve.Size > 0))
            throw new InputException($"{source} is a single point. Let x and y depend on t.");

        // Beside a vertical tangent of the parameter, as sqrt(sin t) has, its last digit moves a point far.
        double step = (place(Math.Tau) - place(Math.Tau - LeastStep)).Length;
        if ((place(Math.Tau) - place(0)).Length > WidestGap * curve.Size + step)
        {
            throw new InputException(
                $"{source} is open: it is at {place(0).Describe(2)} for t = 0, and at {place(Math.Tau).Describe(2)} "
                    + "for t = 2π. Make it closed over that range."
            );
        }
        curve.Cut(curve.Breaks(), curve._box.LongestSide / cells);
        curve.Untangle();
        return curve;
    }

    /// <summary>Halves the arcs that lie within their own length of any of some places.</summary>
    public void HalveNear(List<Point3> places)
    {
        Halve(k => places.Exists(place => (place - _place(_arcs[k].Middle)).Length < 2 * _arcs[k].Length));
        Untangle();
    }

    /// <summary>The parameters at which arcs must end: the corners, and some that are evenly spaced.</summary>
    private List<double> Breaks()
    {
        List<double> even = [.. Arrays.Of(FirstArcs + 1, k => Math.Tau * k / FirstArcs)];
        Begin(even);
        while (Halve(k => _arcs[k].Misfit > Rounding, shortest: 0)) { }
        if (_arcs.Find(arc => arc.Misfit > ShortestSmooth * Size) is CurveArc jump)
        {
            throw new InputException(
                $"{_source} is open: it jumps from {jump.Samples[0].Describe(2)} to {jump.Samples[^1].Describe(2)} at "
                    + $"t = {jump.From:G6}. Make it continuous."
            );
        }

        // Halving closes in on each corner, so a run of short arcs has one in its shortest.
        List<double> corners = [];
        for (int first = 0, end = 1; first < _arcs.Count; first = end++)
        {
            bool IsShort(int k) => k < _arcs.Count && _arcs[k].Length < ShortestSmooth * Size;
            while (IsShort(first) && IsShort(end))
                end++;
            if (IsShort(first) && !even.Exists(t => t >= _arcs[first].From && t <= _arcs[end - 1].To))
                corners.Add(_arcs[first..end].MinBy(arc => arc.To - arc.From)!.Middle);
        }
        return [.. even.Concat(corners).Order()];
    }

    private void Cut(List<double> breaks, double longest)
    {
        // An eigenvalue feels a misfit in proportion to the length that has it.
        bool IsPoor(CurveArc arc) =>
            arc.Length > longest
            || arc.Height > MostHeight * arc.Length
            || (arc.Misfit > Rounding && arc.Misfit * arc.Length > Rounding * Size / FirstArcs / FirstArcs);
        Begin(breaks);
        while (Halve(k => IsPoor(_arcs[k]))) { }
    }

    /// <summary>Halves arcs until their chords form a polygon with sides of gradually changing length.</summary>
    private void Untangle()
    {
        for (int round = 0; ; round++)
        {
            double Beside(int k) => _arcs[(k + _arcs.Count) % _arcs.Count].Length;
            while (Halve(k => _arcs[k].Length > MostRatio * Math.Min(Beside(k - 1), Beside(k + 1)))) { }
            List<Crossing> found = [.. Crossings.OfPolygon(Corners)];
            if (found.Count == 0)
                break;
            HashSet<int> sides = [.. found.SelectMany(crossing => new[] { crossing.First, crossing.Second })];
            if (round == MostUntanglings || sides.Count > MostTangled || !Halve(sides.Contains))
                throw Intersects(found[0].Place);
        }
        if (Crossings.OfPolygon([.. Arcs.SelectMany(arc => arc[..^1])]).FirstOrDefault() is Crossing fine)
            throw Intersects(fine.Place);
    }

    private InputException Intersects(Point3 place) =>
        new(
            $"{_source} intersects or touches itself near {place.Describe(2)}. "
                + "It must go around the body once as t runs from 0 to 2π."
        );

    private void Begin(List<double> breaks) =>
        _arcs = [.. Arrays.Of(breaks.Count - 1, k => CurveArc.Of(_place, breaks[k], breaks[k + 1]))];

    /// <summary>False if there was none to halve. An arc on which the curve stands still is dropped.</summary>
    /// <param name="shortest">Of the body's size.</param>
    private bool Halve(Predicate<int> isWanted, double shortest = Shortest)
    {
        List<CurveArc> arcs = [];
        bool hasHalved = false;
        foreach ((int k, CurveArc arc) in _arcs.Index())
        {
            bool halves = isWanted(k) && arc.To - arc.From > LeastStep && arc.Length + arc.Height > shortest * Size;
            hasHalved |= halves;
            if (halves)
                arcs.AddRange(CurveArc.Of(_place, arc.From, arc.Middle), CurveArc.Of(_place, arc.Middle, arc.To));
            else if (arc.Length + arc.Height > 0)
                arcs.Add(arc);
        }
        _arcs = arcs;
        return arcs.Count <= MostArcs
            ? hasHalved
            : throw new InputException($"{_source} needs over {MostArcs:N0} arcs. Smooth it, or give mesh.polygon.");
    }
}
