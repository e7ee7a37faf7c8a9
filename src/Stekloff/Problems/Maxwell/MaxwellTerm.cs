using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Problems.Maxwell;

/// <summary>
/// The saddle term with a(u, v) = ∫curl u·curl v + ∫w² div u div v. The weight w is a power of the distance from the
/// re-entrant corners and edges, or 1 where there are none.
/// </summary>
/// <param name="AtEdgeMidpoints">Whether to integrate with only those points of each triangle.</param>
/// <param name="Length">The distance at which the weight is 1.</param>
internal sealed record MaxwellTerm(
    bool AtEdgeMidpoints,
    SegmentTree? Reentrant = null,
    double Power = 0,
    double Length = 1
) : SaddleTerm
{
    private static readonly Quadrature EdgeMidpoints = new(
        [
            [0, 0.5, 0.5],
            [0.5, 0, 0.5],
            [0.5, 0.5, 0],
        ],
        [1.0 / 3, 1.0 / 3, 1.0 / 3]
    );

    public override Quadrature? Rule => AtEdgeMidpoints ? EdgeMidpoints : null;

    public override double SquaredWeight(Mesh mesh, int cell, double[] point)
    {
        if (Reentrant is null || Power == 0)
            return 1;
        Span<double> position = stackalloc double[mesh.Dimension];
        mesh.LocateStraight(cell, point, position);
        return Math.Pow(Reentrant.Distance(position) / Length, 2 * Power);
    }

    public override void AddFieldBlocks(MixedCell cell)
    {
        PointTable[] slopes = cell.Slopes;
        for (int row = 0; row < cell.Dimension; row++)
        {
            // A component's derivative along its own axis is part of the divergence, and the others of the curl.
            for (int axis = 0; axis < cell.Dimension; axis++)
                cell.Add(row, row, slopes[axis], slopes[axis], axis == row ? cell.WeightedMeasures : cell.Measures);
            for (int column = row + 1; column < cell.Dimension; column++)
            {
                cell.Add(row, column, slopes[column], slopes[row], cell.Measures, factor: -1);
                cell.Add(row, column, slopes[row], slopes[column], cell.WeightedMeasures);
            }
        }
    }

    /// <summary>Leaves the curl below the diagonal, and w div u in the first place.</summary>
    public override void ToStrains(Span<double> gradient, int dimension, double squaredWeight)
    {
        double divergence = 0;
        for (int component = 0; component < dimension; component++)
        {
            divergence += gradient[component * dimension + component];
            gradient[component * dimension + component] = 0;
            for (int axis = 0; axis < component; axis++)
            {
                gradient[component * dimension + axis] -= gradient[axis * dimension + component];
                gradient[axis * dimension + component] = 0;
            }
        }
        gradient[0] = Math.Sqrt(squaredWeight) * divergence;
    }
}
