using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Elements;

/// <summary>A stable pair: the basis of each component of a vector field, and that of its multiplier.</summary>
/// <param name="Geometry">Sets how closely curved cells are followed.</param>
/// <param name="SharedOrder">The lattice on which the field's nodes are shared between cells.</param>
internal sealed record MixedElement(
    IBasis Field,
    LagrangeElement Multiplier,
    LagrangeElement Geometry,
    int SharedOrder,
    Quadrature Rule
)
{
    public const string Mini = "mini";
    public const string Split = "p1-iso-p2";
    public const string TaylorHood = "taylor-hood";

    public int Dimension => Geometry.Dimension;

    /// <summary>The field's nodes in one cell, over all its components.</summary>
    public int FieldSize => Dimension * Field.Size;

    /// <summary>The field's basis at the rule's points.</summary>
    public PointTable Fields => field ??= PointTable.Of(Array.ConvertAll(Rule.Points, point => Field.Values(point)));

    /// <summary>By point of the rule, then reference axis, then basis function.</summary>
    public double[][][] Derivatives => field ??= DerivativesAt(Rule);

    /// <summary>One component's mass matrix on a cell of unit measure.</summary>
    public double[] UnitMass
    {
        get
        {
            if (field is null)
                Fields.AddProducts(Rule.Weights, Fields, field = new double[Field.Size * Field.Size], Field.Size);
            return field;
        }
    }

    public double[][][] DerivativesAt(Quadrature rule) =>
        Array.ConvertAll(rule.Points, point => Arrays.Of(Dimension, axis => Field.Derivatives(point, axis)));

    /// <param name="order">Of the field.</param>
    public static MixedElement Of(string family, int dimension, int order)
    {
        var element = LagrangeElement.Of(dimension, order);
        if (family == TaylorHood)
            return new MixedElement(
                element,
                LagrangeElement.Of(dimension, order - 1),
                element,
                order,
                ReferenceIntegrals.Of(element).Rule
            );
        if (family == Mini)
            return new MixedElement(
                new BubbleElement(dimension),
                element,
                element,
                1,
                Quadrature.Simplex(dimension, 2 * dimension + 2)
            );
        var split = new SplitElement(dimension);
        return new MixedElement(split, element, element, 2, split.Rule());
    }
}
