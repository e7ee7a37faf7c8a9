namespace Stekloff.Eigen;

/// <summary>
/// Covers the real parts of all missing eigenvalues with bands, from left to right. Along a solid's edges, G is large
/// in many directions that are spread over the whole spectrum, so that no one mode has much of any. A band sees only
/// its own share of them.
/// </summary>
/// <param name="Reach">See <see cref="Pencil.Reach"/>.</param>
/// <param name="Ceiling">No missing mode absorbs more.</param>
internal sealed record BandSweep(double Start, double End, double Reach, double Ceiling)
{
    /// <summary>A narrower band costs less than pursuing more witnesses would.</summary>
    public const int MostWitnesses = 3;

    /// <summary>A shift's height over its distance from zero. Lower ones filter better, but need more bands.</summary>
    private const double Height = 0.5;

    /// <summary>Half a band's width over that height, c. A band overstates its middle 1 + c² times.</summary>
    private const double Narrowest = 0.4;
    private const double Widest = 1.5;

    /// <summary>Of the threshold: what a band is sized to show, apart from its witnesses.</summary>
    private const double Aim = 0.75;

    /// <summary>In units. From so far below, the resolvent is linear in μ, and still shows some digits.</summary>
    private const double FarDistance = 1e8;

    /// <summary>On the real parts that Lanczos shows: a factor, and a share of their span on the left.</summary>
    private const double RangeFactor = 1.3;
    private const double LeftSlack = 0.04;

    /// <summary>Of the largest real part. The filter subtracts numbers of that size, so less is rounding.</summary>
    private const double LeastThreshold = 1e-9;

    private double Spread { get; init; } = Widest;

    /// <summary>The first band that is not yet clear.</summary>
    public AbsorptionBand Band
    {
        get
        {
            // The centre x solves x − share (|x| + reach) = start.
            double share = Spread * Height;
            double moved = Start + share * Reach;
            double centre = moved / (1 - Math.Sign(moved) * share);
            double height = Height * (Math.Abs(centre) + Reach);
            return new AbsorptionBand(new Complex(centre, height), Spread * height, Ceiling);
        }
    }

    public bool CanNarrow => Spread > Narrowest;

    /// <summary>Whether the mesh is so coarse that its roughest modes absorb nearly as much. Collective.</summary>
    public static bool SuitsTheMesh(Resolvent resolvent, double threshold) =>
        resolvent.Pencil.LossBound * resolvent.Trace.WidestSpacing > threshold;

    /// <summary>Null if the real parts are too large for bands. Collective.</summary>
    public static BandSweep? Of(Resolvent resolvent, FoundModes found, double threshold)
    {
        using var bound = new AbsorptionBound(resolvent, found);
        double ceiling = bound.Ceiling(threshold);
        double far = FarDistance * resolvent.Pencil.Unit;
        resolvent.MoveTo(-far);

        // As for the absorption, the resolvent's real part bounds Re 1 / (μ + far).
        using Arnoldi lanczos = bound.Lanczos(rightSides => resolvent.ApplyPart(rightSides, isImaginary: false, 1));
        while (true)
        {
            RitzPairs ritz = lanczos.Grow();
            double least = resolvent.EigenvalueFor(ritz.Values[^1]).Real;
            double most = resolvent.EigenvalueFor(ritz.Values[0]).Real;
            if (!(ritz.Values[0].Real > 0 && most - least < Math.Min(far / 2, threshold / LeastThreshold)))
                return null;
            double start = RangeFactor * Math.Min(0, least) - LeftSlack * (most - least);
            double end = RangeFactor * Math.Abs(most);
            bool IsPast(double real) => ritz.MostOverlap(1 / (real + far)) < WhiteNoise.LeastOverlap;
            if (IsPast(start) && IsPast(end))
                return new BandSweep(start, end, resolvent.Pencil.Reach, ceiling);
        }
    }

    /// <summary>What is left once the band is clear. Null if that was the last.</summary>
    /// <param name="fullness">What the band showed apart from its witnesses, as a share of the threshold.</param>
    public BandSweep? Rest(double fullness)
    {
        double overstatement = (1 + Spread * Spread) * Aim / Math.Max(fullness, double.Epsilon);
        double spread = Math.Clamp(Math.Sqrt(Math.Max(0, overstatement - 1)), Narrowest, Widest);
        return Band.Right < End ? this with { Start = Band.Right, Spread = spread } : null;
    }

    public BandSweep Narrowed() => this with { Spread = Math.Max(Narrowest, Spread / 2) };
}
