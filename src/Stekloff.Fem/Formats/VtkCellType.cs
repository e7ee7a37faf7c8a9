using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>VTK's kinds of cell, and the order of their nodes, which XDMF shares.</summary>
internal static class VtkCellType
{
    public const int Vertex = 1;
    public const int Line = 3;
    public const int Polyline = 4;
    public const int Triangle = 5;
    public const int Strip = 6;
    public const int Polygon = 7;
    public const int Quadrilateral = 9;
    public const int Tetrahedron = 10;
    public const int Hexahedron = 12;
    public const int Wedge = 13;
    public const int Pyramid = 14;
    public const int QuadraticLine = 21;
    public const int QuadraticTriangle = 22;
    public const int QuadraticQuadrilateral = 23;
    public const int QuadraticTetrahedron = 24;
    public const int QuadraticHexahedron = 25;
    public const int QuadraticWedge = 26;
    public const int QuadraticPyramid = 27;
    public const int BiquadraticQuadrilateral = 28;
    public const int TriquadraticHexahedron = 29;
    public const int LagrangeTriangle = 69;
    public const int LagrangeTetrahedron = 71;
    private const int Vertices = 2;
    private const int Pixel = 8;
    private const int Voxel = 11;
    private const int LagrangeLine = 68;
    private const int LagrangeQuadrilateral = 70;
    private const int LagrangeHexahedron = 72;
    private const int LagrangeWedge = 73;

    /// <summary>As for Gmsh's files.</summary>
    private const int HighestOrder = 10;

    /// <summary>A pixel or a voxel lists its corners along the axes. These are their places going around.</summary>
    private static readonly int[] Around = [0, 1, 3, 2, 4, 5, 7, 6];

    /// <summary>Kinds that are not known count as solids.</summary>
    public static int DimensionOf(int type) =>
        type switch
        {
            0 or Vertex or Vertices => 0,
            Line or Polyline or QuadraticLine or LagrangeLine => 1,
            Triangle or Strip or Polygon or Pixel or Quadrilateral => 2,
            QuadraticTriangle or QuadraticQuadrilateral or BiquadraticQuadrilateral => 2,
            LagrangeTriangle or LagrangeQuadrilateral => 2,
            _ => 3,
        };

    /// <summary>The straight polygons that a cell of two dimensions stands for, or null if it is curved.</summary>
    public static int[][]? Polygons(VtkCell cell) =>
        (cell.Type, cell.Nodes.Length) switch
        {
            (Triangle or LagrangeTriangle, 3) or (Quadrilateral or LagrangeQuadrilateral, 4) => [cell.Nodes],
            (Polygon, >= 3 and <= RawSurface.MostCorners) => [cell.Nodes],
            (Pixel, 4) => [cell.Nodes.At(Around.AsSpan(0, 4))],
            (Strip, >= 3) => Arrays.Of(cell.Nodes.Length - 2, first => cell.Nodes[first..(first + 3)]),
            _ => null,
        };

    /// <summary>False if there is no such kind with that many nodes.</summary>
    public static bool TryAdd(RawMesh mesh, VtkCell cell, int label, long id)
    {
        int[] nodes = cell.Nodes;
        if (Polygons(cell) is int[][] polygons)
        {
            Array.ForEach(polygons, polygon => AddPolygon(mesh, polygon, label, id));
            return true;
        }
        switch (cell.Type, nodes.Length)
        {
            case (0 or Vertex or Vertices, _):
                return true;
            case (Line or Polyline or QuadraticLine or LagrangeLine, >= 2):
                for (int first = 0; first < (cell.Type == Polyline ? nodes.Length - 1 : 1); first++)
                    mesh.Simplices(1).Add(nodes.AsSpan(first, 2), label, id);
                return true;
            case (Tetrahedron or LagrangeTetrahedron, 4):
                mesh.Simplices(3).Add(nodes, label, id);
                return true;
            case (QuadraticTriangle or LagrangeTriangle or QuadraticTetrahedron or LagrangeTetrahedron, _):
                return TryAddCurved(mesh.Simplices(DimensionOf(cell.Type)), cell, label, id);
            case (QuadraticQuadrilateral, 8) or (BiquadraticQuadrilateral or LagrangeQuadrilateral, 9):
                mesh.AddQuadrilateral(nodes, label, id, NodeOrder.Grid(mesh.WithCentre(nodes), 2));
                return true;
            case (Voxel, 8):
                return AddSolid(mesh, SolidShape.Hexahedron, nodes.At(Around), label, id);
            case (Hexahedron or LagrangeHexahedron, 8) or (QuadraticHexahedron, 20):
            case (TriquadraticHexahedron or LagrangeHexahedron, 27):
                return AddSolid(mesh, SolidShape.Hexahedron, nodes, label, id);
            case (Wedge or LagrangeWedge, 6) or (QuadraticWedge, 15):
                return AddSolid(mesh, SolidShape.Prism, nodes, label, id);
            case (Pyramid, 5) or (QuadraticPyramid, 13):
                return AddSolid(mesh, SolidShape.Pyramid, nodes, label, id);
            default:
                return false;
        }
    }

    private static void AddPolygon(RawMesh mesh, int[] nodes, int label, long id)
    {
        if (nodes.Length == 3)
            mesh.Simplices(2).Add(nodes, label, id);
        else if (nodes.Length == 4)
            mesh.AddQuadrilateral(nodes, label, id);
        else
        {
            List<Surfaces.Triangle> parts = [];
            PolygonSplitter.Split(Array.ConvertAll(nodes, mesh.Point), Indices.UpTo(nodes.Length), 0, parts);
            parts.ForEach(part => mesh.Simplices(2).Add(nodes.At([part.A, part.B, part.C]), label, id));
        }
    }

    private static bool TryAddCurved(RawSimplices simplices, VtkCell cell, int label, long id)
    {
        int dimension = DimensionOf(cell.Type);
        int order = 2;
        while (order < HighestOrder && Lattice.Of(dimension, order).Count < cell.Nodes.Length)
            order++;
        if (Lattice.Of(dimension, order).Count != cell.Nodes.Length)
            return false;
        int[] nodes = new int[cell.Nodes.Length];
        foreach ((int listed, int point) in NodeOrder.Vtk.LatticePoints(dimension, order).Index())
            nodes[point] = cell.Nodes[listed];
        simplices.Curved.Add(new RawCurvedCell(simplices.Count, order, nodes));
        simplices.Add(cell.Nodes.AsSpan(0, dimension + 1), label, id);
        return true;
    }

    private static bool AddSolid(RawMesh mesh, SolidShape shape, int[] nodes, int label, long id)
    {
        SolidGrid? grid = null;
        if (nodes.Length > shape.Corners.Length)
        {
            Point3[][] layouts = Array.ConvertAll(SolidNodeOrder.InVtk(shape), layout => layout[..nodes.Length]);
            Point3[] places = SolidNodeOrder.Likeliest(layouts, shape, Array.ConvertAll(nodes, mesh.Point));
            grid = new SolidGrid(mesh, shape, 2, places, nodes);
        }
        mesh.Solids.Add(new RawSolid(shape, nodes[..shape.Corners.Length], label, id, grid));
        return true;
    }
}
