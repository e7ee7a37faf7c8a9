using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>One straight cell, with the bulges that it had when this was made.</summary>
internal sealed class BlendedCell
{
    /// <summary>Of the lattice of probes in a triangle. A finer one misses fewer folds, and costs more.</summary>
    private const int ProbeOrderInPlane = 6;

    /// <summary>In a tetrahedron, where the same order would have three times the points.</summary>
    private const int ProbeOrderInSpace = 4;

    /// <summary>
    /// Of central differences: near the cube root of a double's precision, where their error is least.
    /// </summary>
    private const double Step = 1e-5;

    private readonly Point3[] _corners;
    private readonly PlacedBulge[] _bulges;

    /// <summary>Of each barycentric coordinate.</summary>
    private Point3[]? _gradients;

    /// <summary>By probe, then vertex: the displacement's derivative along that barycentric coordinate.</summary>
    private Point3[]? _slopes;

    public BlendedCell(int[] vertices, List<Point3> points, BulgeTable bulges)
    {
        Vertices = vertices;
        _corners = Array.ConvertAll(vertices, vertex => points[vertex]);
        _bulges = Array.FindAll(bulges.On(vertices), placed => placed.Bulge.Coefficients.Length > 0);
    }

    private BlendedCell(BlendedCell original, List<Point3> points)
    {
        Vertices = original.Vertices;
        _corners = Array.ConvertAll(Vertices, vertex => points[vertex]);
        _bulges = original._bulges;
        _slopes = original._slopes;
    }

    public int[] Vertices { get; }

    public bool IsCurved => _bulges.Length > 0;

    public int Dimension => Vertices.Length - 1;

    public Point3 Centre => At([.. Enumerable.Repeat(1.0 / Vertices.Length, Vertices.Length)]);

    public double Width
    {
        get
        {
            double width = 0;
            for (int i = 1; i < _corners.Length; i++)
            {
                for (int j = 0; j < i; j++)
                    width = Math.Max(width, (_corners[i] - _corners[j]).Length);
            }
            return width;
        }
    }

    /// <summary>
    /// The straight cell's signed measure against its width: about 0.7 at best, and zero when it is flat.
    /// </summary>
    public double Shapeliness
    {
        get
        {
            Point3 third = Dimension == 3 ? _corners[3] - _corners[0] : new Point3(0, 0, Width);
            return (_corners[1] - _corners[0]).Cross(_corners[2] - _corners[0]).Dot(third) / Math.Pow(Width, 3);
        }
    }

    /// <summary>
    /// Where a cell's Jacobian is looked at: its vertices, and points along its edges, on its faces and inside.
    /// </summary>
    public double[][] Probes =>
        LagrangeElement.Of(Dimension, Dimension == 2 ? ProbeOrderInPlane : ProbeOrderInSpace, equispaced: true).Nodes;

    public Point3[] Gradients => _gradients ??= FindGradients();

    public Point3 Displacement(Point3 point)
    {
        Span<double> barycentric = stackalloc double[Vertices.Length];
        for (int v = 0; v < barycentric.Length; v++)
            barycentric[v] = (v == 0 ? 1 : 0) + Gradients[v].Dot(point - _corners[0]);
        return PlacedBulge.Sum(_bulges, barycentric);
    }

    /// <summary>The same once its vertices have moved. That leaves its bulges, which are dear to evaluate.</summary>
    public BlendedCell MovedTo(List<Point3> points) => new(this, points);

    /// <summary>The least ratio of the curved cell's volume element to the straight one's.</summary>
    public double LeastJacobian()
    {
        if (!IsCurved)
            return 1;
        double least = double.PositiveInfinity;
        Span<Point3> cofactors = stackalloc Point3[3];
        for (int probe = Probes.Length - 1; probe >= 0; probe--)
            least = Math.Min(least, Jacobian(probe, cofactors));
        return least;
    }

    /// <param name="cofactors">Row a is the determinant's gradient with respect to the derivative along axis a.</param>
    public double Jacobian(int probe, Span<Point3> cofactors)
    {
        Span<Point3> rows = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        int directions = IsCurved ? Vertices.Length : 0;
        for (int v = 0; v < directions; v++)
        {
            Point3 slope = (_slopes ??= FindSlopes())[probe * directions + v];
            for (int axis = 0; axis < 3; axis++)
                rows[axis] += Gradients[v][axis] * slope;
        }
        for (int axis = 0; axis < 3; axis++)
            cofactors[axis] = rows[(axis + 1) % 3].Cross(rows[(axis + 2) % 3]);
        return rows[0].Dot(cofactors[0]);
    }

    private Point3[] FindSlopes()
    {
        double[][] probes = Probes;
        var slopes = new Point3[probes.Length * Vertices.Length];
        Span<double> moved = stackalloc double[Vertices.Length];
        for (int k = 0; k < slopes.Length; k++)
        {
            (int probe, int v) = Math.DivRem(k, Vertices.Length);
            probes[probe].CopyTo(moved);
            moved[v] = probes[probe][v] + Step;
            Point3 ahead = PlacedBulge.Sum(_bulges, moved);
            moved[v] = probes[probe][v] - Step;
            slopes[k] = 0.5 / Step * (ahead - PlacedBulge.Sum(_bulges, moved));
        }
        return slopes;
    }

    private Point3 At(double[] place)
    {
        Point3 point = default;
        for (int v = 0; v < place.Length; v++)
            point += place[v] * _corners[v];
        return point;
    }

    private Point3[] FindGradients()
    {
        double[] coordinates = [.. _corners.SelectMany(corner => Arrays.Of(Dimension, axis => corner[axis]))];
        double[] rows = CellMap.OfSimplex(coordinates, Dimension).Gradients;
        var gradients = new Point3[Vertices.Length];
        for (int v = 1; v <= Dimension; v++)
        {
            gradients[v] = Point3.Of(rows.AsSpan(3 * (v - 1), Dimension));
            gradients[0] -= gradients[v];
        }
        return gradients;
    }
}
