using Stekloff.Fem.Domains;

namespace Stekloff.Cases;

/// <summary>Those of <see cref="CaseKeys"/> that describe the body.</summary>
internal static class MeshKeys
{
    /// <summary>A finer built-in mesh would not fit on the one rank that builds it.</summary>
    private const int MostCells = 16_384;

    public static CaseKey[] All { get; } =
    [
        new TextKey(
            "mesh.file",
            "A mesh, a closed surface, a CAD file or a Gmsh geometry, relative to the case file.",
            null,
            c => c.Mesh.File,
            (c, v) => c.Mesh.File = v
        ),
        new TextKey(
            "mesh.domain",
            "A built-in domain.",
            Array.ConvertAll(BuiltInDomain.All, domain => domain.Name),
            c => c.Mesh.Domain,
            (c, v) => c.Mesh.Domain = v
        ),
        new CurveKey(
            "mesh.curve.x",
            "The x of a closed curve, as t runs from 0 to 2 pi.",
            c => c.Mesh.CurveX,
            (c, v) => c.Mesh.CurveX = v
        ),
        new CurveKey("mesh.curve.y", "The y of that curve.", c => c.Mesh.CurveY, (c, v) => c.Mesh.CurveY = v),
        new PolygonKey("mesh.polygon", "The corners of a polygon, in either direction."),
        new IntegerKey(
            "mesh.cells",
            "Cells along a side of the built-in domain, or across the curve or polygon.",
            1,
            MostCells,
            c => c.Mesh.Cells,
            (c, v) => c.Mesh.Cells = (int)v
        ),
        new TextKey(
            "mesh.diagonal",
            "How the built-in domain's squares are cut.",
            ["rising", "falling"],
            c => c.Mesh.Diagonal,
            (c, v) => c.Mesh.Diagonal = v
        ),
        new NumberKey(
            "mesh.scale",
            "A factor on all coordinates.",
            CaseKeys.Tiny,
            CaseKeys.Huge,
            c => c.Mesh.Scale,
            (c, v) => c.Mesh.Scale = v
        ),
        new IntegerKey(
            "mesh.refinements",
            "Uniform refinements before the method starts.",
            0,
            CaseKeys.MostRefinements,
            c => c.Mesh.Refinements,
            (c, v) => c.Mesh.Refinements = (int)v
        ),
    ];
}
