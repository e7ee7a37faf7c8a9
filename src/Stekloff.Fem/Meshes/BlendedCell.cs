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

    public BlendedCell(int[] vertices, List<Point3> points, BulgeTable bulges)
    {
        Vertices = vertices;
        _corners = Array.ConvertAll(vertices, vertex => points[vertex]);
        _bulges = Array.FindAll(bulges.On(vertices), placed => placed.Bulge.Coefficients.Length > 0);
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

    /// <summary>The least ratio of the curved cell's volume element to the straight one's.</summary>
    public double LeastJacobian() => IsCurved ? Probes.Min(place => Jacobian(place, out _)) : 1;

    /// <param name="cofactors">Row a is the determinant's gradient with respect to the derivative along axis a.</param>
    public double Jacobian(double[] place, out Point3[] cofactors)
    {
        Point3[] rows = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        double[] moved = [.. place];
        int directions = IsCurved ? place.Length : 0;
        for (int v = 0; v < directions; v++)
        {
            moved[v] = place[v] + Step;
            Point3 slope = PlacedBulge.Sum(_bulges, moved);
            moved[v] = place[v] - Step;
            slope = 0.5 / Step * (slope - PlacedBulge.Sum(_bulges, moved));
            moved[v] = place[v];
            for (int axis = 0; axis < 3; axis++)
                rows[axis] += Gradients[v][axis] * slope;
        }
        cofactors = [rows[1].Cross(rows[2]), rows[2].Cross(rows[0]), rows[0].Cross(rows[1])];
        return rows[0].Dot(cofactors[0]);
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
