namespace Stekloff.Fem.Meshes;

/// <summary>
/// A geometry's own shape on a straight mesh: each cell carries the bulges of its edges and faces inwards.
/// </summary>
internal sealed class BlendedShape(List<BlendedCell> patches) : IShape
{
    public int Order => IShape.SmoothOrder;

    /// <summary>Null when no cell is curved.</summary>
    public static Curvature? From(
        BulgeTable bulges,
        int[] cells,
        List<Point3> points,
        double[] coordinates,
        int dimension
    )
    {
        var patches = new List<BlendedCell>();
        int[] patchOfCell = Spans.Filled(cells.Length / (dimension + 1), -1);
        for (int cell = 0; cell < patchOfCell.Length; cell++)
        {
            var blended = new BlendedCell(
                cells[(cell * (dimension + 1))..((cell + 1) * (dimension + 1))],
                points,
                bulges
            );
            if (!blended.IsCurved)
                continue;
            patchOfCell[cell] = patches.Count;
            patches.Add(blended);
        }
        return patches.Count == 0 ? null : new Curvature(new BlendedShape(patches), coordinates, patchOfCell);
    }

    public void Bend(int patch, Span<double> point)
    {
        Point3 shift = patches[patch].Displacement(Point3.Of(point));
        for (int axis = 0; axis < point.Length; axis++)
            point[axis] += shift[axis];
    }
}
