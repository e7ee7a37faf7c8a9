using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Bounds the absorption y = −Im μ of every eigenvalue that has not been found, wherever it lies. On the boundary the
/// pencil is a matrix H − iG, with H and G real and symmetric, and a unit eigenvector g has y = gᴴGg. The conjugate of
/// g is orthogonal to those found, so the largest eigenvalue of G on that complement bounds y, as in Bendixson's
/// theorem. Directions in which G is still too large are witnesses: any missing mode must overlap them. Collective
/// throughout.
/// </summary>
internal sealed class AbsorptionBound : IDisposable
{
    /// <summary>
    /// Relative to the threshold. Nearer than this, Lanczos would need hundreds of steps to tell them apart.
    /// </summary>
    private const double LeastClearance = 2e-3;

    /// <summary>A band can be narrowed instead, so it spends fewer steps.</summary>
    private const double ClearanceInBand = 0.08;

    /// <summary>
    /// Witnesses down to this share of the threshold leave room between it and the bound on the rest.
    /// </summary>
    private const double WeakestWitness = 0.7;
    private const int MostWeakWitnesses = 4;

    /// <summary>
    /// Corners and edges alone raise G to about this many times the absorption of the modes that are left.
    /// </summary>
    private const double LeastLead = 2;

    /// <summary>Witnesses are overstated by this share, which pays for their residuals.</summary>
    private const double Overstatement = 0.01;

    /// <summary>Of the room that the overstatement leaves at the least clearance, for one witness's residual.</summary>
    private const double ResidualShare = 0.1;

    private readonly Resolvent _resolvent;
    private readonly int _sign;
    private readonly double _mostFound;
    private readonly List<LockedSpace> _locked = [];
    private readonly List<double> _strengths = [];
    private bool _isCrowded;

    /// <param name="sign">−1 bounds +Im μ instead.</param>
    public AbsorptionBound(Resolvent resolvent, FoundModes found, int sign = 1)
    {
        _resolvent = resolvent;
        _sign = sign;
        _mostFound = found.Values.Max(value => -value.Imaginary);
        Lock(found.Traces());
    }

    /// <summary>Above G on all that is orthogonal to the witnesses.</summary>
    public double Floor { get; private set; }

    /// <summary>The most that G was seen to be there.</summary>
    public double Strongest { get; private set; }

    /// <summary>
    /// Finds witnesses until the <see cref="Floor"/> is below a threshold. False if that would take too many. Only
    /// those far above the threshold, or above all that was found, are then kept, as leads, and the floor is a guess
    /// that serves to weigh them.
    /// </summary>
    /// <param name="band">Limits the bound to the modes in there.</param>
    public bool Lower(double threshold, int mostWitnesses, AbsorptionBand? band = null)
    {
        _resolvent.MoveTo(band?.Shift ?? _resolvent.Pencil.ClampingShift);
        band = band is null ? null : band with { Shift = _resolvent.Shift };
        Func<Block, Block> absorb = band is null ? Absorb : sides => band.Absorb(_resolvent, sides, threshold);
        double clearance = band is null ? LeastClearance : ClearanceInBand;
        while (!_isCrowded)
        {
            if (Run(absorb, threshold, clearance, mostWitnesses - _strengths.Count) is double floor)
            {
                Floor = floor;
                return true;
            }
        }
        Floor = WeakestWitness * threshold;
        return false;
    }

    /// <summary>
    /// A bound on G with no witnesses, within about twice its largest eigenvalue or the least worth having.
    /// </summary>
    public double Ceiling(double least)
    {
        _resolvent.MoveTo(_resolvent.Pencil.ClampingShift);
        using Arnoldi lanczos = Lanczos(Absorb);
        while (true)
        {
            RitzPairs ritz = lanczos.Grow();
            double ceiling = Math.Max(least, 2 * ritz.Values[^1].Real);
            if (ritz.MostOverlap(ceiling) < WhiteNoise.LeastOverlap)
                return ceiling;
        }
    }

    /// <summary>
    /// The witnesses, weighted so that a unit eigenvector with absorption y has a squared overlap of at least y − Floor
    /// with them. Null if there are none.
    /// </summary>
    public Block? Witnesses()
    {
        int[] strong = Indices.Where(_strengths.Count, j => _strengths[j] > Floor);
        if (strong.Length == 0)
            return null;
        using Block all = Block.Join(_locked[1..].ConvertAll(space => space.Traces));
        Block witnesses = all.Pick(strong);
        witnesses.Scale(k => Math.Sqrt(_strengths[strong[k]] - Floor));
        return witnesses;
    }

    /// <summary>For a Hermitian operator, from fresh noise, and clear of the found modes and the witnesses.</summary>
    public Arnoldi Lanczos(Func<Block, Block> apply)
    {
        using Block noise = WhiteNoise.On(_resolvent.Trace);
        return new Arnoldi(_resolvent.Trace, apply, isHermitian: true, noise, [.. _locked]);
    }

    public void Dispose()
    {
        foreach (LockedSpace space in _locked)
        {
            space.Traces.Dispose();
            space.RightSides.Dispose();
        }
    }

    /// <summary>One Lanczos run from fresh noise. It ends with a floor, or with more witnesses and null.</summary>
    private double? Run(Func<Block, Block> absorb, double threshold, double clearance, int mostWitnesses)
    {
        if (_locked.Sum(space => space.Traces.Columns) >= _resolvent.Trace.Nodes)
            return 0;
        double strong = (1 - clearance) * threshold;
        using Arnoldi lanczos = Lanczos(absorb);
        while (true)
        {
            RitzPairs ritz = lanczos.Grow();
            double top = Strongest = ritz.Values[^1].Real;
            if (top < strong)
            {
                // With witnesses, the gap is shared: what the floor leaves of it is what they must be resolved to.
                double floor = _strengths.Count == 0 ? threshold : top + (threshold - top) / 3;
                if (ritz.MostOverlap(floor) < WhiteNoise.LeastOverlap)
                    return floor;
                continue;
            }

            int[] descending = Indices.SortedBy(ritz.Count, j => -ritz.Values[j].Real);
            int needed = descending.Count(j => ritz.Values[j].Real >= strong);
            _isCrowded = needed > mostWitnesses;
            if (_isCrowded)
                needed = Math.Min(
                    mostWitnesses,
                    descending.Count(j =>
                        ritz.Values[j].Real >= Math.Min(LeastLead * threshold, _mostFound / (1 - LeastClearance))
                    )
                );
            double mostSquaredResidual = _isCrowded ? Overstatement : ResidualShare * Overstatement * clearance;
            bool IsWitness(int j) =>
                ritz.Values[j].Real > WeakestWitness * threshold
                && Math.Pow(ritz.Residual(j), 2) * ritz.Values[j].Real < mostSquaredResidual * threshold;
            int[] witnesses = [.. descending.Take(needed + (_isCrowded ? 0 : MostWeakWitnesses)).TakeWhile(IsWitness)];
            if (witnesses.Length < needed)
                continue;
            if (witnesses.Length > 0)
                Lock(lanczos.Traces(ritz.Vectors.PickColumns(witnesses)));
            _strengths.AddRange(witnesses.Select(j => (1 + Overstatement) * ritz.Values[j].Real));
            return null;
        }
    }

    private void Lock(Block traces) =>
        _locked.Add(LockedSpace.Of(traces, _resolvent.Trace.RightSides(traces), isHermitian: true));

    /// <summary>G g, from B g. At the clamping shift σ, the resolvent's imaginary part is G / σ².</summary>
    private Block Absorb(Block rightSides) =>
        _resolvent.ApplyPart(rightSides, isImaginary: true, _sign * Math.Pow(_resolvent.Shift.Real, 2));
}
