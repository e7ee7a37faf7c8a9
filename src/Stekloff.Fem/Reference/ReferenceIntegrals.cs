using System.Collections.Concurrent;

namespace Stekloff.Fem.Reference;

/// <summary>
/// An element's basis at quadrature points, and the integrals from which straight cells' matrices follow.
/// </summary>
internal sealed class ReferenceIntegrals
{
    private static readonly ConcurrentDictionary<LagrangeElement, ReferenceIntegrals> Cache = new();

    private readonly ConcurrentDictionary<LagrangeElement, Tabulation> _tabulations = new();

    private ReferenceIntegrals(LagrangeElement element)
    {
        int dimension = element.Dimension;
        int size = element.Size;

        // The extra degrees are for coefficients and curved cells.
        Rule = Quadrature.Simplex(dimension, 2 * element.Order + 3);
        (Values, Derivatives) = Tabulate(element);

        Mass = new double[size * size];
        Stiffness = new double[dimension * dimension][];
        for (int pair = 0; pair < Stiffness.Length; pair++)
            Stiffness[pair] = new double[size * size];
        Basis = PointTable.Of(Values);
        Basis.AddProducts(Rule.Weights, Basis, Mass, size);
        PointTable[] slopes = Arrays.Of(dimension, a =>
            PointTable.Of(Array.ConvertAll(Derivatives, atPoint => atPoint[a]))
        );
        for (int a = 0; a < dimension; a++)
        {
            for (int b = 0; b < dimension; b++)
                slopes[a]
                    .AddProducts(Rule.Weights, slopes[b], Stiffness[Math.Min(a, b) * dimension + Math.Max(a, b)], size);
        }
    }

    /// <summary><see cref="Values"/>, ready to be multiplied.</summary>
    public PointTable Basis { get; }

    public Quadrature Rule { get; }

    /// <summary>By quadrature point, then basis function.</summary>
    public double[][] Values { get; }

    /// <summary>By quadrature point, then reference axis, then basis function.</summary>
    public double[][][] Derivatives { get; }

    /// <summary>The mass matrix of a cell of unit measure.</summary>
    public double[] Mass { get; }

    /// <summary>At a × dimension + b, for a ≤ b: what entry (a, b) of the inverse metric multiplies.</summary>
    public double[][] Stiffness { get; }

    public static ReferenceIntegrals Of(LagrangeElement element) =>
        Cache.GetOrAdd(element, key => new ReferenceIntegrals(key));

    /// <summary>
    /// Any basis at this rule's points, laid out like <see cref="Values"/> and <see cref="Derivatives"/>.
    /// </summary>
    public Tabulation Tabulate(LagrangeElement element) =>
        _tabulations.GetOrAdd(element, _ => new Tabulation(
            Array.ConvertAll(Rule.Points, point => element.Values(point)),
            Array.ConvertAll(Rule.Points, point =>
                Arrays.Of(element.Dimension, axis => element.Derivatives(point, axis))
            )
        ));
}

internal sealed record Tabulation(double[][] Values, double[][][] Derivatives);
