namespace Stekloff;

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
}

/// <summary>A coefficient, as numbers or expressions in x, y and z.</summary>
/// <param name="Default">The value wherever no region's applies.</param>
/// <param name="ByRegion">Values by region name or tag.</param>
public sealed record Material(string? Default, IReadOnlyDictionary<string, string>? ByRegion = null);
