using System.Collections.Concurrent;
using Stekloff.Fem.Elements;

namespace Stekloff.Fem.Forms;

/// <summary>An element's basis at quadrature points, and the integrals from which straight cells' matrices follow.</summary>
internal sealed class ReferenceIntegrals
{
    private static readonly ConcurrentDictionary<LagrangeElement, ReferenceIntegrals> Cache = new();

    private readonly ConcurrentDictionary<LagrangeElement, Tabulation> _tabulations = new();

    private ReferenceIntegrals(LagrangeElement element)
    {
        int dimension = element.Dimension, size = element.Size;

        // The extra degrees are for coefficients and curved cells.
        Rule = Quadrature.Simplex(dimension, 2 * element.Order + 3);
        (Values, Derivatives) = Tabulate(element);

        Mass = new double[size * size];
        Stiffness = new double[dimension * dimension][];
        for (int pair = 0; pair < Stiffness.Length; pair++)
            Stiffness[pair] = new double[size * size];
        for (int q = 0; q < Values.Length; q++)
        {
            AddOuter(Mass, Rule.Weights[q], Values[q], Values[q]);
            for (int a = 0; a < dimension; a++)
            {
                for (int b = 0; b < dimension; b++)
                    AddOuter(Stiffness[Math.Min(a, b) * dimension + Math.Max(a, b)], Rule.Weights[q], Derivatives[q][a], Derivatives[q][b]);
            }
        }
    }

    public Quadrature Rule { get; }

    /// <summary>By quadrature point, then basis function.</summary>
    public double[][] Values { get; }

    /// <summary>By quadrature point, then reference axis, then basis function.</summary>
    public double[][][] Derivatives { get; }

    /// <summary>The mass matrix of a cell of unit measure.</summary>
    public double[] Mass { get; }

    /// <summary>At a × dimension + b, for a ≤ b: what entry (a, b) of the inverse metric multiplies.</summary>
    public double[][] Stiffness { get; }

    public static ReferenceIntegrals Of(LagrangeElement element) => Cache.GetOrAdd(element, key => new ReferenceIntegrals(key));

    /// <summary>Any basis at this rule's points, laid out like <see cref="Values"/> and <see cref="Derivatives"/>.</summary>
    public Tabulation Tabulate(LagrangeElement element) => _tabulations.GetOrAdd(element, _ => new Tabulation(
        Array.ConvertAll(Rule.Points, point => element.Values(point)),
        Array.ConvertAll(Rule.Points, point => Array.ConvertAll(Spans.Sequence(element.Dimension), axis => element.Derivatives(point, axis)))));

    /// <summary>matrix += weight × left rightᵀ.</summary>
    public static void AddOuter(Span<double> matrix, double weight, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        for (int i = 0; i < left.Length; i++)
            Spans.AddScaled(matrix[(i * right.Length)..], weight * left[i], right);
    }
}

internal sealed record Tabulation(double[][] Values, double[][][] Derivatives);
