namespace Stekloff;

/// <summary>The keys under <c>mesh</c>.</summary>
public sealed record MeshSettings
{
    /// <summary>A mesh, a closed surface, a CAD file or a Gmsh geometry.</summary>
    public string? File { get; set; }

    /// <summary>A built-in domain.</summary>
    public string? Domain { get; set; }

    /// <summary>The x of a closed curve, as an expression in t, which runs from 0 to 2π.</summary>
    public string? CurveX { get; set; }

    /// <summary>The y of that curve.</summary>
    public string? CurveY { get; set; }

    /// <summary>The corners of a polygon, in either direction.</summary>
    public IReadOnlyList<(double X, double Y)>? Polygon { get; set; }

    /// <summary>Cells along a side of the built-in domain, or across the curve or polygon.</summary>
    public int? Cells { get; set; }

    /// <summary><c>rising</c> or <c>falling</c>.</summary>
    public string? Diagonal { get; set; }

    /// <summary>A factor on all coordinates.</summary>
    public double? Scale { get; set; }

    /// <summary>Uniform refinements before the method starts.</summary>
    public int? Refinements { get; set; }

    /// <summary>What messages call the body.</summary>
    internal string Name => File ?? Domain ?? (Polygon is null ? "mesh.curve" : "mesh.polygon");
}
