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
    public double Height() => Quadrature.Simplex(vertices.Length - 1, 12).Points.Max(place => At(place).Length);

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

/// <summary>The bulges of a mesh, by their vertices.</summary>
internal sealed class BulgeTable
{
    private readonly Dictionary<string, Bulge> _byVertices = [];
    private readonly HashSet<int> _vertices = [];
    private readonly HashSet<int> _outlineVertices = [];

    public bool IsOnOutline(int vertex) => _outlineVertices.Contains(vertex);

    public Bulge? Find(params int[] vertices) =>
        Array.TrueForAll(vertices, _vertices.Contains) ? _byVertices.GetValueOrDefault(Name(vertices)) : null;

    public Bulge Add(Bulge bulge)
    {
        _vertices.UnionWith(bulge.Vertices);
        _outlineVertices.UnionWith(bulge.IsOnOutline ? bulge.Vertices : []);
        return _byVertices[Name(bulge.Vertices)] = bulge;
    }

    /// <summary>Those on a simplex's edges and faces.</summary>
    public PlacedBulge[] On(int[] simplex)
    {
        var placed = new List<PlacedBulge>();
        for (int mask = 3; mask < 1 << simplex.Length; mask++)
        {
            if (BitOperations.PopCount((uint)mask) is not (2 or 3))
                continue;
            int[] corners = Indices.Where(simplex.Length, corner => (mask >> corner & 1) != 0);
            if (Find(simplex.At(corners)) is Bulge bulge)
                placed.Add(
                    new PlacedBulge(bulge, Array.ConvertAll(bulge.Vertices, vertex => Array.IndexOf(simplex, vertex)))
                );
        }
        return [.. placed];
    }

    private static string Name(int[] vertices)
    {
        int[] sorted = [.. vertices];
        Array.Sort(sorted);
        return string.Join(' ', sorted);
    }
}

/// <param name="Corners">Where the bulge's vertices stand among a simplex's.</param>
internal sealed record PlacedBulge(Bulge Bulge, int[] Corners)
{
    /// <summary>The displacement that some bulges give a point of their simplex.</summary>
    public static Point3 Sum(PlacedBulge[] bulges, ReadOnlySpan<double> barycentric)
    {
        Point3 sum = default;
        Span<double> place = stackalloc double[3];
        foreach ((Bulge bulge, int[] corners) in bulges)
        {
            for (int k = 0; k < corners.Length; k++)
                place[k] = barycentric[corners[k]];
            sum += bulge.At(place[..corners.Length]);
        }
        return sum;
    }
}
