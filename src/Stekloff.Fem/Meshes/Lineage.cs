namespace Stekloff.Fem.Meshes;

/// <summary>Where each cell of a refined mesh lies in its parent.</summary>
/// <param name="Shapes">For each kind of child, the barycentric coordinates of its vertices in the parent.</param>
/// <param name="Parents">Null when every parent has one child of each shape, in order.</param>
internal sealed record Lineage(double[][][] Shapes, int[]? Parents = null, int[]? ShapeOfCell = null)
{
    /// <summary>A mesh as its own refinement.</summary>
    public static Lineage Same(int dimension) => new Subdivision(dimension, 1).Lineage;

    public int Parent(int cell) => Parents?[cell] ?? cell / Shapes.Length;

    public int Shape(int cell) => ShapeOfCell?[cell] ?? cell % Shapes.Length;

    /// <summary>The barycentric coordinates in the parent of a point in a child.</summary>
    public double[] InParent(int shape, ReadOnlySpan<double> point)
    {
        double[] position = new double[point.Length];
        for (int v = 0; v < point.Length; v++)
        {
            for (int k = 0; k < point.Length; k++)
                position[k] += point[v] * Shapes[shape][v][k];
        }
        return position;
    }

    /// <summary>The barycentric coordinates in a child tetrahedron of a point in its parent.</summary>
    public double[] InChild(int cell, ReadOnlySpan<double> point)
    {
        double[][] corners = Shapes[Shape(cell)];
        double[] edges = new double[9];
        double[] cofactors = new double[9];
        for (int k = 0; k < edges.Length; k++)
            edges[k] = corners[k / 3 + 1][k % 3 + 1] - corners[0][k % 3 + 1];
        double determinant = CellMap.Cofactors(edges, cofactors);
        double[] position = new double[4];
        for (int k = 0; k < edges.Length; k++)
            position[k / 3 + 1] += cofactors[k] * (point[k % 3 + 1] - corners[0][k % 3 + 1]) / determinant;
        position[0] = 1 - Spans.Sum(position);
        return position;
    }

    /// <summary>Where each parent's children start, and at the end their number. They must follow each other.</summary>
    public int[] FirstChildren(int parentCount)
    {
        int[] first = new int[parentCount + 1];
        for (int cell = 0; cell < Parents!.Length; cell++)
            first[Parents[cell] + 1] = cell + 1;
        return first;
    }

    /// <summary>The mesh of the listed children, with their parents' labels, boundary and curvature.</summary>
    /// <param name="straight">Its vertices before any curvature is applied.</param>
    public Mesh Refine(Mesh parent, double[] straight, long[] keys, int[] cells)
    {
        var mesh = new Mesh
        {
            Dimension = parent.Dimension,
            Coordinates = straight,
            Keys = keys,
            Cells = cells,
            Labels = parent.Labels.At(Parents!),
            Boundary = Boundary(parent),
        };
        if (parent.Curvature is not Curvature curvature)
            return mesh;
        curvature = new Curvature(curvature.Shape, straight, curvature.Patches.At(Parents!));
        return mesh with { Curvature = curvature, Coordinates = curvature.Bend(mesh.Dimension, mesh.Cells) };
    }

    private BoundaryFacet[] Boundary(Mesh parent)
    {
        int[] firstChild = FirstChildren(parent.CellCount);
        var boundary = new List<BoundaryFacet>();
        foreach (BoundaryFacet facet in parent.Boundary)
        {
            for (int cell = firstChild[facet.Cell]; cell < firstChild[facet.Cell + 1]; cell++)
            {
                double[][] corners = Shapes[Shape(cell)];
                int side = Array.FindIndex(corners, corner => corner[facet.Side] != 0);
                if (side == Array.FindLastIndex(corners, corner => corner[facet.Side] != 0))
                    boundary.Add(new BoundaryFacet(cell, side, facet.Label));
            }
        }
        return [.. boundary];
    }
}
