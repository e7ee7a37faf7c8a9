using System.Runtime.InteropServices;
using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Output.Results;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Studies;

/// <summary>
/// Functions at a quadrature rule on one body, from which they can be carried to a like body with another mesh.
/// </summary>
/// <param name="Points">In a frame in which the body's bounding box is the unit cube.</param>
/// <param name="Values">A row for each point and component, and a column for each function.</param>
internal sealed record ShapeSamples(double[][] Points, double[] Weights, Dense Values)
{
    private int Components => Values.Rows / Points.Length;

    /// <summary>An outcome's wanted functions, on the first rank. Collective.</summary>
    public static ShapeSamples? Of(Problem problem, Outcome outcome)
    {
        // Values are carried from the nearest point, so along a curve, where points are cheap, they stand closer.
        Space space = outcome.Space;
        bool isOnCurve = problem.Dimension == 2 && !problem.Mass.HasVolumeTerms;
        var rule = Probes.Of(space, problem.Mass, space.Element.Order * (isOnCurve ? 2 : 1));
        using Block values = Eigenfunctions.Sample(problem, outcome, rule)[0];
        Point3[] points = space.Comm.Send<Point3>([.. rule.Points], _ => 0);
        double[] weights = space.Comm.Send<double>([.. rule.Weights], _ => 0);
        double[] table = values.GatherRows();
        if (!space.Comm.IsRoot)
            return null;

        // A flat lid has no height to measure by.
        const double LeastSide = 1e-6;
        var box = Box.Around(points);
        double InFrame(Point3 point, int axis) =>
            (point[axis] - box.Low[axis]) / Math.Max(box.High[axis] - box.Low[axis], LeastSide * box.Diagonal);
        Complex Entry(int k) => values.IsComplex ? MemoryMarshal.Cast<double, Complex>(table)[k] : table[k];
        return new ShapeSamples(
            Array.ConvertAll(points, point => Arrays.Of(3, axis => InFrame(point, axis))),
            weights,
            Dense.Of(table.Length / values.Lanes, values.Columns, (row, column) => Entry(row * values.Columns + column))
        );
    }

    /// <summary>These functions at another body's points, each with its value at the nearest point here.</summary>
    public Dense CarriedTo(ShapeSamples other)
    {
        var tree = new SegmentTree(Array.ConvertAll(Points, double[] (point) => [.. point, .. point]), 3);
        int[] nearest = Array.ConvertAll(other.Points, point => tree.Nearest(point));
        return Dense.Of(other.Values.Rows, Values.Columns, (row, column) =>
            Values[nearest[row / Components] * Components + row % Components, column]
        );
    }

    /// <summary>The integrals of the conjugates of some functions at these points times some others.</summary>
    public Dense Products(Dense left, Dense right) =>
        left.Adjoint() * Dense.Of(right.Rows, right.Columns, (row, j) => Weights[row / Components] * right[row, j]);
}
