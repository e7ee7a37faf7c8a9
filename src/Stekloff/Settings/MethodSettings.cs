namespace Stekloff;

/// <summary>The keys under <c>method</c>.</summary>
public sealed record MethodSettings
{
    /// <summary>The scheme's name.</summary>
    public string? Name { get; set; }

    /// <summary>Uniform refinements from the coarse to the fine mesh.</summary>
    public int? Refinements { get; set; }

    /// <summary>The two-grid scheme under <c>local</c>.</summary>
    public string? Base { get; set; }

    /// <summary>Further refinements inside each region.</summary>
    public int? LocalRefinements { get; set; }

    /// <summary>The regions of <c>local</c>.</summary>
    public IReadOnlyList<RegionSettings>? Regions { get; set; }

    /// <summary>The shift of <c>multilevel-correction</c>.</summary>
    public string? Shift { get; set; }

    /// <summary>The parts that each coarse edge is split into, in place of <see cref="Refinements"/>.</summary>
    public int? Subdivision { get; set; }

    /// <summary>The share of the error that <c>adaptive</c> marks in each step.</summary>
    public double? Theta { get; set; }

    /// <summary><c>residual</c> or <c>edge</c>.</summary>
    public string? Indicator { get; set; }

    /// <summary>The most unknowns that <c>adaptive</c> or <c>auto</c> may solve for.</summary>
    public long? MaxUnknowns { get; set; }

    /// <summary>
    /// The wanted error of each eigenvalue, relative to |λ|, or for a small one to 1 or the size of the first few.
    /// </summary>
    public double? Tolerance { get; set; }

    /// <summary>Digits that take about a second in the plane, and some seconds in a solid.</summary>
    private const double ToleranceInPlane = 1e-8;
    private const double ToleranceInSolid = 1e-4;

    /// <summary>The default of <see cref="Tolerance"/>, for a method that has one.</summary>
    internal static double UsualTolerance(int dimension) => dimension == 2 ? ToleranceInPlane : ToleranceInSolid;

    /// <summary>Fine edges for each coarse one.</summary>
    internal int Ratio => Subdivision ?? 1 << (Refinements ?? 0);
}

/// <summary>A box in which <c>local</c> refines further.</summary>
/// <param name="Center">Two or three coordinates.</param>
/// <param name="HalfWidth">Half of its side.</param>
public sealed record RegionSettings(IReadOnlyList<double> Center, double? HalfWidth = null);
