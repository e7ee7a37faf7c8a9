namespace Stekloff;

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
