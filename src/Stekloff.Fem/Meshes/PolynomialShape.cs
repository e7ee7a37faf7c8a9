using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>The shape of a higher-order mesh file: a polynomial displacement on each of its curved cells.</summary>
internal sealed class PolynomialShape : IShape
{
    /// <summary>
    /// A cell whose nodes are displaced by less than this share of its size is straight, and so cheaper.
    /// </summary>
    private const double StraightShare = 1e-10;

    private readonly List<Patch> _patches = [];

    public int Order { get; private set; }

    /// <summary>Null when no cell is really curved.</summary>
    public static Curvature? From(RawSimplices cells, double[] coordinates, int dimension)
    {
        var shape = new PolynomialShape();
        int[] patches = cells.Curved.Count > 0 ? Spans.Filled(cells.Count, -1) : [];
        foreach (RawCurvedCell cell in cells.Curved)
        {
            var element = LagrangeElement.Of(dimension, cell.Order, equispaced: true);
            double[] nodes = Spans.Rows(coordinates, dimension, cell.Nodes);
            double[] displacements = [.. nodes];
            for (int node = 0; node < element.Size; node++)
            {
                for (int v = 0; v <= dimension; v++)
                    Spans.AddScaled(
                        displacements.AsSpan(node * dimension),
                        -element.Nodes[node][v],
                        nodes.AsSpan(v * dimension, dimension)
                    );
            }
            double rounding = Rounding.OfCoordinate * nodes.Max(Math.Abs);
            double noise = StraightShare * Box.Around(nodes, dimension).Diagonal + rounding;
            if (Array.TrueForAll(displacements, displacement => Math.Abs(displacement) <= noise))
                continue;

            var map = CellMap.OfSimplex(nodes, dimension);
            patches[cell.Cell] = shape._patches.Count;
            shape._patches.Add(new Patch(element, nodes[..dimension], map.Gradients, displacements));
            shape.Order = Math.Max(shape.Order, cell.Order);
        }
        return shape._patches.Count == 0 ? null : new Curvature(shape, coordinates, patches);
    }

    public void Bend(int patch, Span<double> point)
    {
        (LagrangeElement element, double[] origin, double[] gradients, double[] displacements) = _patches[patch];
        int dimension = point.Length;
        Span<double> barycentric = stackalloc double[dimension + 1];
        barycentric.Clear();
        barycentric[0] = 1;
        for (int a = 0; a < dimension; a++)
        {
            for (int axis = 0; axis < dimension; axis++)
                barycentric[a + 1] += gradients[3 * a + axis] * (point[axis] - origin[axis]);
            barycentric[0] -= barycentric[a + 1];
        }
        double[] values = element.Values(barycentric);
        for (int node = dimension + 1; node < values.Length; node++)
            Spans.AddScaled(point, values[node], displacements.AsSpan(node * dimension, dimension));
    }

    private sealed record Patch(LagrangeElement Element, double[] Origin, double[] Gradients, double[] Displacements);
}
