using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Formats;

/// <summary>A Gmsh element type that can be used or safely skipped.</summary>
/// <param name="LatticePoints">For a curved simplex, the lattice point of each node.</param>
internal sealed record GmshElementType(
    int Dimension,
    int Order,
    int Nodes,
    bool IsQuadrilateral = false,
    int[]? LatticePoints = null
)
{
    /// <summary>Of a tetrahedron of order ten, the largest type.</summary>
    public const int MostNodes = 286;

    /// <summary>Type numbers by dimension, then order.</summary>
    private static readonly int[][] Simplices =
    [
        [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
        [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
        [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    ];

    private static readonly int[] Quadrilaterals = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];

    public static GmshElementType Of(int number, Scanner scanner)
    {
        for (int dimension = 1; dimension <= 3; dimension++)
        {
            int order = Array.IndexOf(Simplices[dimension - 1], number) + 1;
            if (order > 0)
            {
                int[]? points = order == 1 ? null : PointsOf(dimension, order);
                return new GmshElementType(dimension, order, Lattice.Of(dimension, order).Count, LatticePoints: points);
            }
        }
        int side = Array.IndexOf(Quadrilaterals, number) + 2;
        return number switch
        {
            15 => new GmshElementType(0, 1, 1),
            16 => new GmshElementType(2, 2, 8, IsQuadrilateral: true),
            _ when side > 1 => new GmshElementType(2, side - 1, side * side, IsQuadrilateral: true),
            5 or 12 or 17 or (>= 92 and <= 105) => throw MeshReader.NotTetrahedra(scanner, "hexahedra"),
            6 or 13 or 18 or 90 or 91 or (>= 106 and <= 117) => throw MeshReader.NotTetrahedra(scanner, "prisms"),
            7 or 14 or 19 or (>= 118 and <= 131) => throw MeshReader.NotTetrahedra(scanner, "pyramids"),
            _ => throw scanner.Error(
                $"Gmsh element type {number} is not supported. "
                    + "Use complete triangles or tetrahedra (Mesh.SecondOrderIncomplete = 0)."
            ),
        };
    }

    private static int[] PointsOf(int dimension, int order) =>
        dimension == 1 ? Indices.UpTo(order + 1) : NodeOrder.Gmsh.LatticePoints(dimension, order);
}
