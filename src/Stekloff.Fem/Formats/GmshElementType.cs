using Stekloff.Fem.Meshes;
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
    /// <summary>Of a hexahedron of order nine, the largest type.</summary>
    public const int MostNodes = 1000;

    /// <summary>Type numbers by dimension, then order.</summary>
    private static readonly int[][] Simplices =
    [
        [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
        [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
        [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    ];

    private static readonly int[] Quadrilaterals = [3, 10, 36, 37, 38, 47, 48, 49, 50, 51];
    private static readonly int[] Hexahedra = [5, 12, 92, 93, 94, 95, 96, 97, 98];
    private static readonly int[] Prisms = [6, 13, 90, 91, 106, 107, 108, 109, 110];
    private static readonly int[] Pyramids = [7, 14, 118, 119, 120, 121, 122, 123, 124];

    /// <summary>Null unless it is a hexahedron, prism or pyramid.</summary>
    public SolidShape? Solid { get; private init; }

    /// <summary>For one of those, each node's place in the unit cube.</summary>
    public Point3[] Places { get; private init; } = [];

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
            17 => Incomplete(SolidShape.Hexahedron),
            18 => Incomplete(SolidShape.Prism),
            19 => Incomplete(SolidShape.Pyramid),
            _ => Complete(SolidShape.Hexahedron, Array.IndexOf(Hexahedra, number) + 1)
                ?? Complete(SolidShape.Prism, Array.IndexOf(Prisms, number) + 1)
                ?? Complete(SolidShape.Pyramid, Array.IndexOf(Pyramids, number) + 1)
                ?? throw scanner.Error(
                    $"Gmsh element type {number} is not supported. "
                        + "Above second order, use complete elements (Mesh.SecondOrderIncomplete = 0)."
                ),
        };
    }

    /// <summary>Adds one element of this type to a mesh.</summary>
    /// <param name="entity">Its part of the geometry, if its higher-order nodes are samples of that.</param>
    public void AddTo(RawMesh mesh, ReadOnlySpan<int> nodes, int label, long id, int? entity)
    {
        if (Dimension == 0)
            return;
        if (Solid is not null)
        {
            bool isCurved = Order > 1 && entity is null;
            SolidGrid? grid = isCurved ? new SolidGrid(mesh, Solid, Order, Places, nodes) : null;
            int[] corners = [.. nodes[..Solid.Corners.Length]];
            mesh.Solids.Add(new RawSolid(Solid, corners, label, id, grid) { Entity = entity });
        }
        else if (IsQuadrilateral)
        {
            int[]? grid = Order == 1 ? null : NodeOrder.Grid(mesh.WithCentre(nodes), Order);
            mesh.AddQuadrilateral(nodes, label, id, grid, entity);
        }
        else
            AddSimplex(mesh, nodes, label, id, entity);
        if (entity is int part)
            mesh.Simplices(Dimension).NoteEntity(part);
    }

    private void AddSimplex(RawMesh mesh, ReadOnlySpan<int> listed, int label, long id, int? entity)
    {
        RawSimplices simplices = mesh.Simplices(Dimension);
        if (LatticePoints is not null)
        {
            int[] nodes = new int[Nodes];
            for (int i = 0; i < nodes.Length; i++)
                nodes[LatticePoints[i]] = listed[i];
            if (entity is int part)
                mesh.Outline.Add(new OutlinePiece(Dimension, part, Order, nodes));
            else if (Dimension > 1)
                simplices.Curved.Add(new RawCurvedCell(simplices.Count, Order, nodes));
        }
        simplices.Add(listed[..(Dimension + 1)], label, id);
    }

    private static GmshElementType? Complete(SolidShape shape, int order) =>
        order == 0 ? null : OfSolid(shape, order, SolidNodeOrder.Gmsh(shape, order));

    private static GmshElementType Incomplete(SolidShape shape) =>
        OfSolid(shape, 2, SolidNodeOrder.Gmsh(shape, 2)[..(shape.Corners.Length + shape.Edges.Length)]);

    private static GmshElementType OfSolid(SolidShape shape, int order, Point3[] places) =>
        new(3, order, places.Length) { Solid = shape, Places = places };

    private static int[] PointsOf(int dimension, int order) =>
        dimension == 1 ? Indices.UpTo(order + 1) : NodeOrder.Gmsh.LatticePoints(dimension, order);
}
