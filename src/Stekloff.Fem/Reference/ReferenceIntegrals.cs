using System.Collections.Concurrent;

namespace Stekloff.Fem.Reference;

/// <summary>
/// An element's basis at quadrature points, and the integrals from which straight cells' matrices follow. Each table
/// waits for its first use, since those of a high order take seconds and edge elements need only the rule.
/// </summary>
internal sealed class ReferenceIntegrals
{
    private static readonly ConcurrentDictionary<LagrangeElement, ReferenceIntegrals> Cache = new();

    private readonly ConcurrentDictionary<LagrangeElement, Tabulation> _tabulations = new();

    private readonly LagrangeElement _element;

    private ReferenceIntegrals(LagrangeElement element)
    {
        _element = element;

        // The extra degrees are for coefficients and curved cells.
        Rule = Quadrature.Simplex(element.Dimension, 2 * element.Order + 3);
    }

    public Quadrature Rule { get; }

    /// <summary><see cref="Values"/>, ready to be multiplied.</summary>
    public PointTable Basis => field ??= PointTable.Of(Values);

    /// <summary>By quadrature point, then basis function.</summary>
    public double[][] Values => field ??= Tabulate(_element).Values;

    /// <summary>By quadrature point, then reference axis, then basis function.</summary>
    public double[][][] Derivatives => field ??= Tabulate(_element).Derivatives;

    /// <summary>The mass matrix of a cell of unit measure.</summary>
    public double[] Mass => field ??= IntegrateMass();

    /// <summary>At a × dimension + b, for a ≤ b: what entry (a, b) of the inverse metric multiplies.</summary>
    public double[][] Stiffness => field ??= IntegrateStiffness();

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

    private double[] IntegrateMass()
    {
        double[] mass = new double[_element.Size * _element.Size];
        Basis.AddProducts(Rule.Weights, Basis, mass, _element.Size);
        return mass;
    }

    private double[][] IntegrateStiffness()
    {
        (int dimension, int size) = (_element.Dimension, _element.Size);
        double[][] stiffness = Arrays.Of(dimension * dimension, _ => new double[size * size]);
        PointTable[] slopes = Arrays.Of(dimension, a =>
            PointTable.Of(Array.ConvertAll(Derivatives, atPoint => atPoint[a]))
        );
        for (int a = 0; a < dimension; a++)
        {
            for (int b = 0; b < dimension; b++)
                slopes[a]
                    .AddProducts(Rule.Weights, slopes[b], stiffness[Math.Min(a, b) * dimension + Math.Max(a, b)], size);
        }
        return stiffness;
    }
}

internal sealed record Tabulation(double[][] Values, double[][][] Derivatives);
