namespace Stekloff.Adaptivity;

/// <summary>What <c>auto</c> is to reach, and the limits on the spaces that it may choose.</summary>
/// <param name="FixedOrder">The spaces' order, if the user has set it.</param>
/// <param name="IsWavy">
/// Whether the work lies in resolving many waves, which a high order does with the fewest unknowns.
/// </param>
internal sealed record Goal(
    AdaptivePencil Problem,
    SingularSet Singular,
    double Tolerance,
    int? FixedOrder,
    Budget Budget,
    bool IsWavy
)
{
    /// <summary>A step aims this far below what the check would accept, since its prediction is rough.</summary>
    public const double Aim = 0.5;

    /// <summary>Allows for errors of opposite signs, which hide each other in a change.</summary>
    private const double Safety = 3;

    /// <summary>With layers, a degree leaves half of what is allowed for below, so less is needed.</summary>
    private const double LayeredSafety = 2;

    /// <summary>
    /// One more degree is taken to leave at least this share of the error, however smooth the function.
    /// </summary>
    private const double LeastLeft = 0.5;

    /// <summary>What one more degree usually removes, over the least that is allowed for.</summary>
    private const double UsualGain = 4.0 / 3;

    /// <summary>Leaves room for the nodes on the boundary, which a count by cells misses.</summary>
    private const double UsableShare = 0.8;

    /// <summary>Past this, the check's cell matrices take longer than its factorisation.</summary>
    private const int MostWithLayers = 8;

    // The quickest orders in the benchmarks. Many waves favour higher ones than singular points do.
    private static readonly OrderRule InPlane = new(Base: 1.5, PerDigit: 0.7, Least: 4, Most: 8);
    private static readonly OrderRule InSolid = new(Base: 2.1, PerDigit: 0.75, Least: 4, Most: 7);
    private static readonly OrderRule WavesInPlane = new(Base: 3, PerDigit: 1, Least: 6, Most: 11);
    private static readonly OrderRule WavesInSolid = new(Base: 5.1, PerDigit: 0.5, Least: 6, Most: 8);

    public int LowestOrder => FixedOrder ?? 1 + Problem.OrderOffset;

    /// <summary>Beyond this, cutting cells gains digits more cheaply than a higher degree does.</summary>
    public int HighestOrder
    {
        get
        {
            bool hasBoundaryWaves = IsWavy && !Problem.Mass.HasVolumeTerms;
            OrderRule rule = (Problem.Dimension, hasBoundaryWaves) switch
            {
                (2, false) => InPlane,
                (2, true) => WavesInPlane,
                (_, false) => InSolid,
                (_, true) => WavesInSolid,
            };
            return FixedOrder ?? Math.Min(rule.Most, rule.For(digits: -Math.Log10(Tolerance)) + Problem.LostDegrees);
        }
    }

    /// <summary>
    /// The highest order that a plan may find to be cheaper than cuts. In a solid, cuts spread so far that a degree
    /// past the usual can cost less than they do, and several can where each cut would multiply the layers.
    /// </summary>
    public int TopOrder =>
        FixedOrder ?? (Singular.Layered is not null ? MostWithLayers : HighestOrder + (Problem.Dimension == 3 ? 1 : 0));

    /// <summary>
    /// Whether the result is the check's, one order up. Beside a strong edge that order gains a modest factor, which
    /// the estimate can allow for. Elsewhere it gains so much, and so unevenly, that its own error would be unknown.
    /// </summary>
    public bool ReportsCheck => Singular.HasStrongEdges && FixedOrder is null;

    /// <summary>What turns the change from one more degree into an error estimate.</summary>
    public double CheckMargin(int order)
    {
        // Where the result is the check's, only what that degree leaves is still to be estimated.
        double left = LeftByDegree(order);
        return (ReportsCheck ? LayeredSafety * left : Safety) * Problem.Caution / (1 - left);
    }

    /// <summary>About the share of the error that the change from one more degree shows.</summary>
    public double SeenByCheck(int order) => UsualGain * (1 - LeftByDegree(order)) / Problem.Caution;

    /// <summary>Leaves room for the check at the next order.</summary>
    public double MostCells(int order) =>
        UsableShare * Budget.At(order + 1).Unknowns / Problem.UnknownsPerCell(order + 1);

    /// <summary>
    /// For each cell. The check at the next order costs the most, and its factors fill in faster than its unknowns
    /// grow.
    /// </summary>
    public double Work(int order) => Math.Pow(order + 1, Problem.Dimension + 0.5);

    /// <summary>
    /// The most of the error that one more degree leaves: (p / (p + 1))^(4α) at a singular point, and elsewhere far
    /// less. Layers leave the edges less than half of the error.
    /// </summary>
    private double LeftByDegree(int order)
    {
        double left = Math.Max(LeastLeft, Math.Pow(order / (order + 1.0), 4 * Singular.LeastExponent));
        return ReportsCheck && Singular.Layered is not null ? (left + LeastLeft) / 2 : left;
    }

    private sealed record OrderRule(double Base, double PerDigit, int Least, int Most)
    {
        public int For(double digits) => (int)Math.Clamp(PerDigit * digits + Base, Least, Most);
    }
}
