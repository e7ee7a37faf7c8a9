namespace Stekloff.Fem.Meshes;

/// <summary>Finds the parabola for an inner edge that suits the curved cells around it best.</summary>
internal static class EdgeBend
{
    /// <summary>What bending aims for, so that cells end well clear of <see cref="Untangler.LeastJacobian"/>.</summary>
    private const double GoodJacobian = 0.3;

    /// <summary>Of each shortfall in the penalty, so that the worst dominate.</summary>
    private const double PenaltyPower = 4;

    /// <summary>Few will do, since a later sweep bends the edge again if need be.</summary>
    private const int Steps = 5;

    /// <summary>
    /// The price of a step as long as the edge. It keeps the step short in directions that the Jacobians hardly feel.
    /// </summary>
    private const double Stiffness = 0.02;

    /// <summary>Of the edge's length. A step that must be halved below this gains nothing.</summary>
    private const double LeastStep = 1e-6;

    /// <summary>What to add to the parabola's height, which is a vector.</summary>
    /// <param name="length">The edge's.</param>
    public static Point3 Best(int[] edge, List<BlendedCell> around, double length)
    {
        // Each Jacobian is linear in that height.
        List<double> jacobians = [];
        List<Point3> slopes = [];
        var cofactors = new Point3[3];
        foreach (BlendedCell cell in around)
        {
            int i = Array.IndexOf(cell.Vertices, edge[0]);
            int j = Array.IndexOf(cell.Vertices, edge[1]);
            foreach ((int probe, double[] place) in cell.Probes.Index())
            {
                jacobians.Add(cell.Jacobian(probe, cofactors));
                Point3 gradient = place[i] * cell.Gradients[j] + place[j] * cell.Gradients[i];
                slopes.Add(gradient.X * cofactors[0] + gradient.Y * cofactors[1] + gradient.Z * cofactors[2]);
            }
        }
        return Minimise(jacobians, slopes, length);
    }

    /// <summary>Lowers a penalty on the Jacobians' shortfalls, by Newton steps that are kept short.</summary>
    private static Point3 Minimise(List<double> jacobians, List<Point3> slopes, double length)
    {
        double Shortfall(int k, Point3 change) => Math.Max(0, GoodJacobian - jacobians[k] - slopes[k].Dot(change));
        double Penalty(Point3 change) =>
            Indices.UpTo(slopes.Count).Sum(k => Math.Pow(Shortfall(k, change), PenaltyPower));
        Point3 best = default;
        for (int steps = 0; steps < Steps; steps++)
        {
            int[] failing = Indices.Where(slopes.Count, k => Shortfall(k, best) > 0);
            double[] Column(int axis) =>
                [
                    .. failing.Select(k => Shortfall(k, best) * slopes[k][axis]),
                    .. Indices.UpTo(3).Select(a => a == axis ? Stiffness / length : 0),
                ];
            double[] right = [.. failing.Select(k => Math.Pow(Shortfall(k, best), 2)), 0, 0, 0];
            var step = Point3.Of(LeastSquares.Solve([Column(0), Column(1), Column(2)], right)[0]);
            while (step.Length > LeastStep * length && Penalty(best + step) >= Penalty(best))
                step = 0.5 * step;
            if (!(step.Length > LeastStep * length))
                break;
            best += step;
        }
        return best;
    }
}
