using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Elements;

/// <summary>
/// Linear functions and the cell's bubble: the velocity of the Mini element. The last node is the centroid.
/// </summary>
internal sealed class BubbleElement(int dimension) : IBasis
{
    private readonly double _height = Math.Pow(dimension + 1, dimension + 1);

    public int Size => dimension + 2;

    public double[][] Nodes { get; } =
    [.. LagrangeElement.Of(dimension, 1).Nodes, [.. Enumerable.Repeat(1.0 / (dimension + 1), dimension + 1)]];

    public double[] Values(ReadOnlySpan<double> point) => Nodal(point, Product(point, -1));

    public double[] Derivatives(ReadOnlySpan<double> point, int axis)
    {
        double[] linear = new double[dimension + 1];
        linear[0] = -1;
        linear[axis + 1] = 1;
        return Nodal(linear, Product(point, axis + 1) - Product(point, 0));
    }

    private double Product(ReadOnlySpan<double> point, int without)
    {
        double product = _height;
        for (int v = 0; v <= dimension; v++)
            product *= v == without ? 1 : point[v];
        return product;
    }

    private double[] Nodal(ReadOnlySpan<double> linear, double bubble) =>
        [.. Array.ConvertAll(linear.ToArray(), x => x - bubble / (dimension + 1)), bubble];
}
