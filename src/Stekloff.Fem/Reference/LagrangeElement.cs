using System.Collections.Concurrent;

namespace Stekloff.Fem.Reference;

/// <summary>
/// The nodal basis of polynomials on a simplex, with one node for each point of a <see cref="Lattice"/>.
/// </summary>
internal sealed class LagrangeElement : IBasis
{
    private static readonly ConcurrentDictionary<string, LagrangeElement> Cache = new();

    /// <summary>Row k holds Bernstein polynomial k's share of each basis function.</summary>
    private readonly double[][] _coefficients;

    private LagrangeElement(int dimension, int order, bool equispaced)
    {
        Lattice = Lattice.Of(dimension, order);
        Nodes = Array.ConvertAll(Lattice.Points, weights =>
            equispaced ? Equispaced(weights, order) : RecursiveNode(weights, order)
        );
        _coefficients = Invert(Array.ConvertAll(Nodes, node => Bernstein(node, -1)));
    }

    public Lattice Lattice { get; }

    public int Dimension => Lattice.Dimension;

    public int Order => Lattice.Order;

    public int Size => Lattice.Count;

    /// <summary>Barycentric coordinates of the nodes.</summary>
    public double[][] Nodes { get; }

    /// <summary>Equispaced nodes are what mesh and plot files use; they are badly conditioned at high order.</summary>
    public static LagrangeElement Of(int dimension, int order, bool equispaced = false) =>
        Cache.GetOrAdd($"{dimension}/{order}/{equispaced}", _ => new LagrangeElement(dimension, order, equispaced));

    public double[] Values(ReadOnlySpan<double> point) => Combine(Bernstein(point, -1));

    /// <summary>Derivatives along the edge from vertex 0 to vertex <paramref name="axis"/> + 1.</summary>
    public double[] Derivatives(ReadOnlySpan<double> point, int axis)
    {
        double[] towards = Bernstein(point, axis + 1);
        double[] away = Bernstein(point, 0);
        for (int k = 0; k < Size; k++)
            towards[k] -= away[k];
        return Combine(towards);
    }

    private static double[] Equispaced(int[] weights, int order)
    {
        double[] node = new double[weights.Length];
        for (int v = 0; v < node.Length; v++)
            node[v] = (double)weights[v] / order;
        return node;
    }

    /// <summary>
    /// A weighted mean of the facets' nodes, after Isaac, "Recursive, parameter-free, explicitly defined interpolation
    /// nodes for simplices". They are symmetric and reduce to Gauss–Lobatto points on edges, so neighbours agree.
    /// </summary>
    private static double[] RecursiveNode(int[] weights, int order)
    {
        if (weights.Length == 1)
            return [1];
        double[] line = Quadrature.GaussLobatto(order);
        double[] node = new double[weights.Length];
        double total = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            double[] onFacet = RecursiveNode([.. weights.AsSpan(0, i), .. weights.AsSpan(i + 1)], order - weights[i]);
            double share = line[order - weights[i]];
            for (int v = 0; v < onFacet.Length; v++)
                node[v < i ? v : v + 1] += share * onFacet[v];
            total += share;
        }
        for (int v = 0; v < node.Length; v++)
            node[v] /= total;
        return node;
    }

    private static double[][] Invert(double[][] rows)
    {
        int n = rows.Length;
        for (int i = 0; i < n; i++)
        {
            Array.Resize(ref rows[i], 2 * n);
            rows[i][n + i] = 1;
        }
        for (int j = 0; j < n; j++)
        {
            int best = j;
            for (int i = j + 1; i < n; i++)
                best = Math.Abs(rows[i][j]) > Math.Abs(rows[best][j]) ? i : best;
            (rows[j], rows[best]) = (rows[best], rows[j]);
            double pivot = rows[j][j];
            for (int k = 0; k < 2 * n; k++)
                rows[j][k] /= pivot;
            for (int i = 0; i < n; i++)
            {
                if (i != j)
                    Spans.AddScaled(rows[i], -rows[i][j], rows[j]);
            }
        }
        return Array.ConvertAll(rows, row => row[n..]);
    }

    /// <summary>The Bernstein polynomials, or their derivatives in one barycentric coordinate (−1 for none).</summary>
    private double[] Bernstein(ReadOnlySpan<double> point, int derivative)
    {
        // By vertex and power: x^power / power!, whose derivative is the entry before it.
        int stride = Order + 2;
        Span<double> powers = stackalloc double[(Dimension + 1) * stride];
        double factorial = 1;
        for (int v = 0; v <= Dimension; v++)
        {
            powers[v * stride] = 0;
            powers[v * stride + 1] = 1;
            for (int power = 1; power <= Order; power++)
            {
                powers[v * stride + power + 1] = powers[v * stride + power] * point[v] / power;
                factorial *= v == 0 ? power : 1;
            }
        }
        double[] values = new double[Size];
        for (int k = 0; k < values.Length; k++)
        {
            int[] weights = Lattice.Points[k];
            values[k] = factorial;
            for (int v = 0; v < weights.Length; v++)
                values[k] *= powers[v * stride + weights[v] + (v == derivative ? 0 : 1)];
        }
        return values;
    }

    private double[] Combine(double[] bernstein)
    {
        double[] values = new double[Size];
        for (int k = 0; k < Size; k++)
            Spans.AddScaled(values, bernstein[k], _coefficients[k]);
        return values;
    }
}
