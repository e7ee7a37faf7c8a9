using Stekloff.Cases;

namespace Stekloff;

/// <summary>
/// What to solve, and how. Each property is the case key of the same name, and null stands for its default.
/// </summary>
public sealed record CaseDefinition
{
    /// <summary>The equation and its coefficients.</summary>
    public ProblemSettings Problem { get; init; } = new();

    /// <summary>The geometry.</summary>
    public MeshSettings Mesh { get; init; } = new();

    /// <summary>The finite element.</summary>
    public ElementSettings Element { get; init; } = new();

    /// <summary>Which eigenvalues.</summary>
    public EigenvalueSettings Eigenvalues { get; init; } = new();

    /// <summary>The scheme.</summary>
    public MethodSettings Method { get; init; } = new();

    /// <summary>What to write beside the eigenvalues.</summary>
    public OutputSettings Output { get; init; } = new();

    /// <summary>The file that the case came from, for messages.</summary>
    internal string? Source { get; init; }

    /// <summary>Reads a case file, then applies overrides of the form <c>key.path=value</c>.</summary>
    /// <exception cref="InputException">The file cannot be read, or has a bad key or value.</exception>
    public static CaseDefinition Load(string path, params IEnumerable<string> overrides) =>
        CaseReader.Read(InputFiles.Read(path, "case file", Limits.CaseBytes), path, overrides);
}

/// <summary>The keys under <c>problem</c>.</summary>
public sealed record ProblemSettings
{
    /// <summary><c>scattering</c>, <c>steklov</c>, <c>stokes</c> or <c>maxwell</c>.</summary>
    public string? Type { get; set; }

    /// <summary>k.</summary>
    public double? Wavenumber { get; set; }

    /// <summary>The refractive index n.</summary>
    public Material? Index { get; set; }

    /// <summary>The coefficient c.</summary>
    public Material? Reaction { get; set; }

    /// <summary>Names or tags of the boundaries where u = 0.</summary>
    public IReadOnlyList<string>? Dirichlet { get; set; }

    /// <summary>Names or tags of the boundaries where ∂u/∂ν = 0.</summary>
    public IReadOnlyList<string>? Neumann { get; set; }

    /// <summary>The r of Maxwell's weight.</summary>
    public double? WeightExponent { get; set; }

    /// <summary>Whether the unknown is a vector field with a multiplier.</summary>
    internal bool IsMixed => Type is "stokes" or "maxwell";
}

/// <summary>A coefficient, as numbers or expressions in x, y and z.</summary>
/// <param name="Default">The value wherever no region's applies.</param>
/// <param name="ByRegion">Values by region name or tag.</param>
public sealed record Material(string? Default, IReadOnlyDictionary<string, string>? ByRegion = null);

/// <summary>The keys under <c>mesh</c>.</summary>
public sealed record MeshSettings
{
    /// <summary>A mesh, or a Gmsh geometry.</summary>
    public string? File { get; set; }

    /// <summary>A built-in domain.</summary>
    public string? Domain { get; set; }

    /// <summary>Cells along a side of the built-in domain.</summary>
    public int? Cells { get; set; }

    /// <summary><c>rising</c> or <c>falling</c>.</summary>
    public string? Diagonal { get; set; }

    /// <summary>A factor on all coordinates.</summary>
    public double? Scale { get; set; }

    /// <summary>Uniform refinements before the method starts.</summary>
    public int? Refinements { get; set; }
}

/// <summary>The keys under <c>element</c>.</summary>
public sealed record ElementSettings
{
    /// <summary>The polynomial degree.</summary>
    public int? Order { get; set; }

    /// <summary>The pair of elements for <c>stokes</c>.</summary>
    public string? Family { get; set; }

    /// <summary>The integration rule for <c>maxwell</c>.</summary>
    public string? Quadrature { get; set; }
}

/// <summary>The keys under <c>eigenvalues</c>.</summary>
public sealed record EigenvalueSettings
{
    /// <summary>How many.</summary>
    public int? Count { get; set; }

    /// <summary>The position of the first, from 1.</summary>
    public int? First { get; set; }

    /// <summary>Orders the eigenvalues by their distance from this number.</summary>
    public Complex? Target { get; set; }
}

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

    /// <summary>Fine edges for each coarse one.</summary>
    internal int Ratio => Subdivision ?? 1 << (Refinements ?? 0);
}

/// <summary>A box in which <c>local</c> refines further.</summary>
/// <param name="Center">Two or three coordinates.</param>
/// <param name="HalfWidth">Half of its side.</param>
public sealed record RegionSettings(IReadOnlyList<double> Center, double? HalfWidth = null);

/// <summary>The keys under <c>output</c>.</summary>
public sealed record OutputSettings
{
    /// <summary>Whether to write eigenfunctions for ParaView.</summary>
    public bool? Fields { get; set; }

    /// <summary>Whether to add each eigenvalue's derivatives, for a <c>scattering</c> problem.</summary>
    public bool? Derivatives { get; set; }

    /// <summary>Whether to save a checkpoint after each level or adaptive step.</summary>
    public bool? Checkpoints { get; set; }

    /// <summary>Whether to write report.html.</summary>
    public bool? Report { get; set; }
}
