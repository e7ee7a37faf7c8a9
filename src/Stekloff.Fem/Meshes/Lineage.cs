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
}
