using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Elements;

/// <summary>Functions that are linear on each child of a halved cell: the velocity of the P1-iso-P2 element.</summary>
internal sealed class SplitElement : IBasis
{
    private readonly int _dimension;
    private readonly Subdivision _halving;
    private readonly CellMap[] _maps;

    public SplitElement(int dimension)
    {
        _dimension = dimension;
        _halving = new Subdivision(dimension, 2);
        Nodes = LagrangeElement.Of(dimension, 2, equispaced: true).Nodes;
        _maps = Array.ConvertAll(_halving.Children, child =>
            CellMap.OfSimplex([.. child.SelectMany(node => Nodes[node][1..])], dimension)
        );
    }

    public int Size => Nodes.Length;

    public double[][] Nodes { get; }

    /// <summary>A rule that is exact for products of these functions.</summary>
    public Quadrature Rule()
    {
        Quadrature piece = Quadrature.Simplex(_dimension, 2);
        Lineage lineage = _halving.Lineage;
        int[] children = Indices.UpTo(_maps.Length);
        return new Quadrature(
            [.. children.SelectMany(child => piece.Points.Select(point => lineage.InParent(child, point)))],
            [.. children.SelectMany(_ => piece.Weights.Select(weight => weight / children.Length))]
        );
    }

    public double[] Values(ReadOnlySpan<double> point) => Evaluate(point.ToArray(), InChild);

    public double[] Derivatives(ReadOnlySpan<double> point, int axis) =>
        Evaluate(point.ToArray(), (child, _) => Barycentric(0, a => _maps[child].Gradients[3 * a + axis]));

    private double[] Evaluate(double[] point, Func<int, double[], double[]> onChild)
    {
        int child = Indices.UpTo(_maps.Length).MaxBy(each => InChild(each, point).Min());
        double[] values = new double[Size];
        double[] local = onChild(child, point);
        for (int v = 0; v <= _dimension; v++)
            values[_halving.Children[child][v]] = local[v];
        return values;
    }

    private double[] InChild(int child, double[] point) =>
        Barycentric(1, a =>
            Indices
                .UpTo(_dimension)
                .Sum(x =>
                    _maps[child].Gradients[3 * a + x] * (point[x + 1] - Nodes[_halving.Children[child][0]][x + 1])
                )
        );

    private double[] Barycentric(double total, Func<int, double> coordinate)
    {
        double[] rest = [.. Indices.UpTo(_dimension).Select(coordinate)];
        return [total - rest.Sum(), .. rest];
    }
}
