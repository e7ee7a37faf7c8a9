namespace Stekloff.Fem.Reference;

/// <summary>A rule on the reference simplex, with barycentric points and positive weights that sum to one.</summary>
internal sealed record Quadrature(double[][] Points, double[] Weights)
{
    /// <summary>Far more than a root needs from its first guess, and still too few to notice.</summary>
    private const int NewtonSteps = 40;

    /// <summary>A collapsed Gauss–Jacobi product rule, exact for polynomials up to <paramref name="degree"/>.</summary>
    public static Quadrature Simplex(int dimension, int degree)
    {
        if (dimension == 0)
            return new Quadrature(
                [
                    [1],
                ],
                [1]
            );
        Quadrature facet = Simplex(dimension - 1, degree);
        (double[] heights, double[] heightWeights) = GaussJacobi(degree / 2 + 1, dimension - 1, 0);
        int size = facet.Weights.Length;
        var rule = new Quadrature(new double[heights.Length * size][], new double[heights.Length * size]);
        for (int q = 0; q < rule.Weights.Length; q++)
        {
            double height = heights[q / size];
            rule.Points[q] = new double[dimension + 1];
            for (int v = 0; v < dimension; v++)
                rule.Points[q][v] = (1 - height) * facet.Points[q % size][v];
            rule.Points[q][dimension] = height;
            rule.Weights[q] = heightWeights[q / size] * facet.Weights[q % size];
        }
        return rule;
    }

    /// <summary>The order + 1 Gauss–Lobatto points of [0, 1].</summary>
    public static double[] GaussLobatto(int order) =>
        order == 0 ? [0.5] : [0, .. GaussJacobi(order - 1, 1, 1).Points, 1];

    /// <summary>Points in [0, 1] for the weight (1 − t)^a t^b, with weights scaled to sum to one.</summary>
    private static (double[] Points, double[] Weights) GaussJacobi(int count, int a, int b)
    {
        double[] roots = new double[count];
        double[] points = new double[count];
        double[] weights = new double[count];
        double total = 0;
        for (int k = 0; k < count; k++)
        {
            double x = -Math.Cos((2 * k + 1) * Math.PI / (2 * count));
            double slope = 0;
            x = k > 0 ? (x + roots[k - 1]) / 2 : x;
            for (int step = 0; step < NewtonSteps; step++)
            {
                // Newton's method, with the earlier roots divided out.
                double value = Jacobi(count, a, b, x);
                double deflation = 0;
                slope = (count + a + b + 1) / 2.0 * Jacobi(count - 1, a + 1, b + 1, x);
                for (int j = 0; j < k; j++)
                    deflation += 1 / (x - roots[j]);
                x -= value / (slope - deflation * value);
            }
            roots[k] = x;
            points[k] = (x + 1) / 2;
            total += weights[k] = 1 / ((1 - x * x) * slope * slope);
        }
        for (int k = 0; k < count; k++)
            weights[k] /= total;
        return (points, weights);
    }

    private static double Jacobi(int degree, double a, double b, double x)
    {
        double previous = 1;
        double current = (a - b + (a + b + 2) * x) / 2;
        for (int n = 2; n <= degree; n++)
        {
            double s = 2 * n + a + b;
            double next =
                ((s - 1) * (s * (s - 2) * x + a * a - b * b) * current - 2 * (n + a - 1) * (n + b - 1) * s * previous)
                / (2 * n * (n + a + b) * (s - 2));
            previous = current;
            current = next;
        }
        return degree == 0 ? 1 : current;
    }
}
