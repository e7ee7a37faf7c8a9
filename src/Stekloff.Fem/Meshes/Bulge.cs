using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// What bends one edge or face of a straight mesh: the product of its vertices' barycentric coordinates, times a
/// polynomial. It vanishes on every side that lacks one of those vertices, so cells that share it fit together.
/// </summary>
internal sealed class Bulge(int[] vertices)
{
    /// <summary>Of the polynomial on a face. With the product, that makes degree eight.</summary>
    public const int FaceDegree = 5;

    /// <summary>
    /// Of the rule whose points sample its height. It is above the bulge's own, so they see each hump.
    /// </summary>
    private const int SamplingDegree = 12;

    public int[] Vertices => vertices;

    /// <summary>
    /// For an edge, by power. For a face, in the order of <see cref="Monomials"/>. Empty while it is straight.
    /// </summary>
    public Point3[] Coefficients { get; set; } = [];

    /// <summary>Whether it follows the geometry, and so is not free to be bent for the sake of its cells.</summary>
    public bool IsOnOutline { get; init; }

    /// <summary>Sets the coefficients so that it comes nearest to some displacements.</summary>
    /// <param name="places">Barycentric coordinates on the edge or face.</param>
    public void Fit(double[][] places, Point3[] displacements, int degree)
    {
        int terms = vertices.Length == 2 ? degree + 1 : (degree + 1) * (degree + 2) / 2;
        double[][] columns = Arrays.Of(terms, _ => new double[places.Length]);
        double[] values = new double[terms];
        for (int row = 0; row < places.Length; row++)
        {
            double product = Terms(places[row], values);
            for (int term = 0; term < terms; term++)
                columns[term][row] = product * values[term];
        }
        double[][] rights = Array.ConvertAll([0, 1, 2], axis => Array.ConvertAll(displacements, shift => shift[axis]));
        double[][] weights = LeastSquares.Solve(columns, rights);
        Coefficients = Arrays.Of(terms, k => new Point3(weights[0][k], weights[1][k], weights[2][k]));
    }

    /// <param name="place">The barycentric coordinates of its own vertices, at any point of a cell that has it.</param>
    public Point3 At(ReadOnlySpan<double> place)
    {
        Point3[] coefficients = Coefficients;
        if (coefficients.Length == 0)
            return default;
        Span<double> values = stackalloc double[coefficients.Length];
        double product = Terms(place, values);
        double x = 0;
        double y = 0;
        double z = 0;
        for (int k = 0; k < values.Length; k++)
        {
            x += values[k] * coefficients[k].X;
            y += values[k] * coefficients[k].Y;
            z += values[k] * coefficients[k].Z;
        }
        return new Point3(product * x, product * y, product * z);
    }

    /// <summary>About the furthest that it moves a point.</summary>
    public double Height() =>
        Quadrature.Simplex(vertices.Length - 1, SamplingDegree).Points.Max(place => At(place).Length);

    /// <summary>Writes the polynomial's terms, and gives the product.</summary>
    private static double Terms(ReadOnlySpan<double> place, Span<double> values)
    {
        if (place.Length == 3)
        {
            Monomials.Write(place[1] - place[0], place[2] - (place[0] + place[1]) / 2, FaceDegree, values);
            return place[0] * place[1] * place[2];
        }
        values[0] = 1;
        for (int k = 1; k < values.Length; k++)
            values[k] = values[k - 1] * (place[1] - place[0]);
        return place[0] * place[1];
    }
}
