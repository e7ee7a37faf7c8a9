using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Adaptivity;

/// <summary>
/// The points or edges of the input mesh near which eigenfunctions behave like r^α, and each one's α.
/// </summary>
internal sealed class SingularSet
{
    /// <summary>Stands for a smooth point.</summary>
    public const double None = double.PositiveInfinity;

    /// <summary>A singularity with a smaller α is graded towards from the start, and in a solid by layers.</summary>
    public const double StrongExponent = 0.9;

    /// <summary>Bisection puts its new points on a singular edge to within this share of their coordinates.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Of the tolerance, for the edges without layers.</summary>
    private const double BareShare = 0.25;

    /// <summary>Before layers pay, the order rises to this, or as far as leaves a space that takes seconds.</summary>
    private const int HighestPlainOrder = 4;
    private const double AffordableUnknowns = 100_000;

    /// <summary>Exponents that agree to these decimals belong to angles within a few degrees.</summary>
    private const int ExponentDigits = 2;

    /// <summary>Edges whose directions have a smaller cosine meet at a corner, and do not follow one curve.</summary>
    private const double CornerCosine = 0.7;

    private readonly Feature[] _features;
    private readonly SegmentTree _tree;
    private readonly double _longest;

    private SingularSet(IEnumerable<Feature> features, int dimension)
    {
        _features = [.. features.OrderBy(feature => feature.Exponent)];
        _tree = new SegmentTree(Array.ConvertAll(_features, feature => feature.Ends), dimension);
        foreach (double[] ends in _features.Select(feature => feature.Ends))
            _longest = Math.Max(_longest, Spans.Distance(ends.AsSpan(0, dimension), ends.AsSpan(dimension)));
    }

    public int Count => _features.Length;

    public double LeastExponent => Count > 0 ? _features[0].Exponent : None;

    public double GreatestExponent => Count > 0 ? _features[^1].Exponent : None;

    /// <summary>Whether it has strong edges along which layers are allowed, be they needed or not.</summary>
    public bool HasStrongEdges { get; private init; }

    /// <summary>The strong edges along which the mesh is to be cut into layers, if any.</summary>
    public SingularSet? Layered { get; private init; }

    /// <summary>
    /// Where layered edges meet, on the straight mesh, if the cells there must be cut towards the point.
    /// </summary>
    private HashSet<Point3> Corners { get; init; } = [];

    /// <summary>Collective.</summary>
    /// <param name="mayLayer">False where the spaces must be of the plainest kind.</param>
    public static SingularSet Of(DistributedInput input, AdaptivePencil problem, double tolerance, bool mayLayer)
    {
        Feature FeatureOf(SingularEdge edge) =>
            new(edge.Ends, problem.Exponent(edge), edge.IsStrong ? 1 : Math.Min(1, Math.Pow(edge.Turn, 2)));
        List<Feature> features = problem.SingularEdgesOf(input).ConvertAll(FeatureOf);
        List<Feature> strong = features.FindAll(feature =>
            feature.Exponent < StrongExponent && mayLayer && problem.AllowsLayers
        );
        List<Feature> layered = InNeedOfLayers(strong, input, problem, tolerance);
        return new SingularSet(features, input.Dimension)
        {
            HasStrongEdges = strong.Count > 0,
            Layered =
                layered.Count > 0
                    ? new SingularSet(layered, input.Dimension)
                    {
                        Corners = problem.HasStrongCorners ? CornersOf(layered) : [],
                    }
                    : null,
        };
    }

    /// <summary>The singularity at a vertex of the straight mesh.</summary>
    /// <returns>
    /// Its α, and its share of a sharp corner's energy, which is small where the boundary barely turns.
    /// </returns>
    public (double Exponent, double Strength) At(ReadOnlySpan<double> point)
    {
        int found = _tree.FirstThrough(point, Rounding * (Math.Sqrt(Spans.Dot(point, point)) + _longest));
        return found < 0 ? (None, 0) : (_features[found].Exponent, _features[found].Strength);
    }

    public bool Contains(ReadOnlySpan<double> point) => At(point).Exponent < None;

    public bool IsCorner(ReadOnlySpan<double> point) => Corners.Count > 0 && Corners.Contains(Point3.Of(point));

    private static HashSet<Point3> CornersOf(List<Feature> edges) =>
        [
            .. from edge in edges
            from start in (int[])[0, 3]
            let end = Point3.Of(edge.Ends.AsSpan(start, 3))
            group (Point3.Of(edge.Ends.AsSpan(3 - start, 3)) - end).Unit by end into directions
            where directions.Any(direction => Math.Abs(direction.Dot(directions.First())) < CornerCosine)
            select directions.Key,
        ];

    /// <summary>
    /// Leaves out the slightest edges, as far as the tolerance can bear the error that they leave together in whole
    /// cells. A scanned surface has thousands, and layers along them all would multiply its cells.
    /// </summary>
    private static List<Feature> InNeedOfLayers(
        List<Feature> strong,
        DistributedInput input,
        AdaptivePencil problem,
        double tolerance
    )
    {
        int order = HighestPlainOrder;
        while (order > 2 && input.CellCount * problem.UnknownsPerCell(order) > AffordableUnknowns)
            order--;

        // The singular part's strength grows with 1 − α, and a cell is about as wide as its edge is long.
        double ErrorAt(Feature edge)
        {
            double length = Spans.Distance(edge.Ends.AsSpan(0, 3), edge.Ends.AsSpan(3)) / problem.Size;
            return Math.Pow(1 - edge.Exponent, 2) * length * Math.Pow(length / (order * order), 2 * edge.Exponent);
        }

        // The parts of one straight edge share their fate.
        double Class(Feature edge) => Math.Round(edge.Exponent, ExponentDigits);
        double error = 0;
        foreach (IGrouping<double, Feature> alike in strong.GroupBy(Class).OrderByDescending(group => group.Key))
        {
            error += problem.EdgeStrength * alike.Sum(ErrorAt);
            if (error > BareShare * tolerance)
                return strong.FindAll(edge => Class(edge) <= alike.Key);
        }
        return [];
    }

    /// <param name="Ends">The coordinates of one end, then of the other. A point has the same twice.</param>
    private sealed record Feature(double[] Ends, double Exponent, double Strength);
}
