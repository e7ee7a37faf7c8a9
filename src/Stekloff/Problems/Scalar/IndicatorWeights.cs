using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Problems.Scalar;

/// <summary>
/// The factors (h/p)² and h/p of the residual indicator, each times the measure that it is integrated over. In a layer,
/// h is the cell's least height, as in Kunert, "An a posteriori residual error estimator for the finite element method
/// on anisotropic tetrahedral meshes".
/// </summary>
internal sealed class IndicatorWeights(Space space)
{
    /// <summary>
    /// A well-shaped tetrahedron's mean width over its least height, so that the two kinds agree on it.
    /// </summary>
    private const double WidthOverHeight = 1.3;

    private readonly Layers? _layers = space.Mesh.Layers;
    private readonly int _dimension = space.Element.Dimension;
    private readonly int _order = space.Element.Order;

    /// <summary>Gives a cell's own weight, and writes those of its sides.</summary>
    /// <param name="map">Onto the straight cell.</param>
    public double Weigh(int cell, CellMap map, Span<double> sides)
    {
        sides = sides[..(_dimension + 1)];
        double largest = 0;
        for (int side = 0; side < sides.Length; side++)
            largest = Math.Max(largest, sides[side] = map.SideMeasure(side));
        if (_layers?.IsThin(cell) != true)
        {
            foreach (ref double side in sides)
                side = Math.Pow(side, _dimension / (_dimension - 1.0)) / _order;
            double squaredWidth = Math.Pow((_dimension == 2 ? 2 : 6) * map.Measure, 2.0 / _dimension);
            return map.Measure * squaredWidth / (_order * _order);
        }

        // A side's h is the least height squared, over the height on that side.
        double width = WidthOverHeight * _dimension * map.Measure / largest;
        foreach (ref double side in sides)
            side *= width * side / largest / _order;
        return map.Measure * Math.Pow(width / _order, 2);
    }

    /// <summary>
    /// Between two layers, a jump is mostly the thinner cell's error, and the thicker one's weight would overstate it
    /// many times. Both then take the lesser weight, and share the result in favour of the thinner.
    /// </summary>
    /// <param name="weights">By cell and side.</param>
    public void ShareBetweenLayers(Entities facets, double[] weights)
    {
        if (_layers is null)
            return;
        int[] firstSlots = Spans.Filled(facets.Count, -1);
        int Parent(int slot) => _layers.Lineage.Parent(slot / (_dimension + 1));
        for (int slot = 0; slot < weights.Length; slot++)
        {
            int other = firstSlots[facets.OfCells[slot]];
            firstSlots[facets.OfCells[slot]] = slot;
            if (other < 0 || Parent(other) != Parent(slot))
                continue;
            double scale = 2 * Math.Min(weights[slot], weights[other]) / (weights[slot] + weights[other]);
            (weights[slot], weights[other]) = (scale * weights[other], scale * weights[slot]);
        }
    }
}
