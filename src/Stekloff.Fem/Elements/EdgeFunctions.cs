using System.Runtime.CompilerServices;

namespace Stekloff.Fem.Elements;

/// <summary>One function of an <see cref="EdgeElement"/> at a point of the reference cell.</summary>
/// <param name="Curl">In the plane, it points along the third axis.</param>
internal readonly record struct EdgeFunction(Point3 Value, Point3 Curl);

/// <summary>
/// A hierarchical basis of Nédélec's first family, after Schöberl and Zaglmayr, "High order Nédélec elements with local
/// complete sequence properties". It holds the gradients of all the scalar bubbles as functions of their own.
/// </summary>
internal static class EdgeFunctions
{
    /// <summary>Those that belong to an edge, a face or a tetrahedron, by ascending degree.</summary>
    /// <param name="vertices">Its own among the cell's, in ascending order.</param>
    /// <param name="point">In the cell, by barycentric coordinates.</param>
    public static List<EdgeFunction> Of(int[] vertices, int order, double[] point)
    {
        Jet[] corners = Array.ConvertAll(vertices, vertex => Jet.Barycentric(point, vertex));
        List<EdgeFunction> functions = [];
        for (int degree = 1; degree <= order; degree++)
        {
            functions.AddRange(
                corners switch
                {
                    [Jet a, Jet b] => [degree == 1 ? Rotation(Jet.One, a, b) : Gradient(Along(a, b, degree - 2))],
                    [Jet a, Jet b, Jet c] => OnFace(a, b, c, degree),
                    _ => Inside(corners[0], corners[1], corners[2], corners[3], degree),
                }
            );
        }
        return functions;
    }

    private static IEnumerable<EdgeFunction> OnFace(Jet a, Jet b, Jet c, int degree)
    {
        for (int i = 0; i <= degree - 2; i++)
        {
            if (i <= degree - 3)
                yield return Gradient(Along(a, b, i) * Towards(c, a + b, degree - 3 - i, below: i + 2));
            yield return Rotation(Jet.One, Along(a, b, i), Towards(c, a + b, degree - 2 - i, below: i + 2));
        }
        if (degree >= 2)
            yield return Rotation(Towards(c, a + b, degree - 2, below: 2), a, b);
    }

    private static IEnumerable<EdgeFunction> Inside(Jet a, Jet b, Jet c, Jet d, int degree)
    {
        for (int i = 0; i <= degree - 3; i++)
        {
            Jet u = Along(a, b, i);
            for (int j = 0; i + j <= degree - 3; j++)
            {
                Jet v = Towards(c, a + b, j, below: u.Degree);
                int top = degree - 3 - i - j;
                if (top > 0)
                    yield return Gradient(u * v * Towards(d, a + b + c, top - 1, below: u.Degree + v.Degree));
                Jet w = Towards(d, a + b + c, top, below: u.Degree + v.Degree);
                yield return Rotation(w, u, v);
                yield return Rotation(u, v, w);
                if (i == 0)
                    yield return Rotation(v * w, a, b);
            }
        }
    }

    /// <summary>A bubble along the edge from a to b: an integrated Legendre polynomial.</summary>
    private static Jet Along(Jet a, Jet b, int index) => a * b * Jacobi(index, 1, 1, b, a);

    /// <summary>A factor that vanishes opposite a vertex. Its weight keeps the products nearly orthogonal.</summary>
    /// <param name="rest">The sum of the earlier vertices' coordinates.</param>
    /// <param name="below">The degree of the factors in those.</param>
    private static Jet Towards(Jet vertex, Jet rest, int index, int below) =>
        vertex * Jacobi(index, 2 * below - 1, 1, vertex, rest);

    private static EdgeFunction Gradient(Jet bubble) => new(bubble.Slope, Curl: default);

    /// <summary>
    /// f (m g ∇h − n h ∇g), where m and n are the degrees of g and h. Those weights make its leading part orthogonal to
    /// the position, as the first family requires.
    /// </summary>
    private static EdgeFunction Rotation(Jet f, Jet g, Jet h)
    {
        Point3 field = g.Degree * g.Value * h.Slope - h.Degree * h.Value * g.Slope;
        Point3 curl = f.Slope.Cross(field) + f.Value * (g.Degree + h.Degree) * g.Slope.Cross(h.Slope);
        return new EdgeFunction(f.Value * field, curl);
    }

    /// <summary>(up + down)ⁿ times the Jacobi polynomial of (up − down) / (up + down).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Jet Jacobi(int degree, double alpha, double beta, Jet up, Jet down)
    {
        Jet sum = up + down;
        Jet difference = up + -1 * down;
        (Jet previous, Jet current) = (Jet.One, (alpha - beta) / 2 * sum + (alpha + beta + 2) / 2 * difference);
        for (int n = 2; n <= degree; n++)
        {
            double s = 2 * n + alpha + beta;
            Jet next =
                (s - 1) * (s * (s - 2) * difference + (alpha * alpha - beta * beta) * sum) * current
                + -2 * (n + alpha - 1) * (n + beta - 1) * s * (sum * sum * previous);
            (previous, current) = (current, 1 / (2 * n * (n + alpha + beta) * (s - 2)) * next);
        }
        return degree == 0 ? Jet.One : current;
    }

    /// <summary>A homogeneous polynomial in the barycentric coordinates, with its gradient, at one point.</summary>
    private readonly record struct Jet(double Value, Point3 Slope, int Degree)
    {
        public static Jet One => new(1, default, 0);

        public static Jet Barycentric(double[] point, int vertex)
        {
            double Slope(int axis) =>
                axis + 1 == vertex ? 1
                : vertex == 0 && axis + 1 < point.Length ? -1
                : 0;
            return new Jet(point[vertex], new Point3(Slope(0), Slope(1), Slope(2)), 1);
        }

        public static Jet operator +(Jet a, Jet b) => new(a.Value + b.Value, a.Slope + b.Slope, a.Degree);

        public static Jet operator *(double factor, Jet a) => new(factor * a.Value, factor * a.Slope, a.Degree);

        public static Jet operator *(Jet a, Jet b) =>
            new(a.Value * b.Value, a.Value * b.Slope + b.Value * a.Slope, a.Degree + b.Degree);
    }
}
