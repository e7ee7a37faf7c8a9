namespace Stekloff.Fem.Meshes;

/// <summary>
/// A surface through some samples, as the zeros of a polynomial. Gmsh's high-order nodes lie on the true surface, but
/// near a pole, an apex or a seam they lie anywhere on it, so they are fitted as points and not interpolated as nodes.
/// </summary>
internal sealed class SampledSurface
{
    /// <summary>Relative to the samples' extent. A fit this close is the surface itself.</summary>
    private const double Exact = 1e-10;

    /// <summary>Relative to their distance from the origin, what rounding leaves of a fit's misfit.</summary>
    private const double FarRounding = 1e-14;

    /// <summary>Relative to the extent. OpenCASCADE draws an intersection to about 1e-7 of a unit of length.</summary>
    private const double TrimmingError = 1e-5;

    /// <summary>A fit proves nothing unless it has more than this many samples beyond its terms.</summary>
    private const int SpareSamples = 3;

    /// <summary>Of a height over a triangle: one below that of the bulges that are fitted to it.</summary>
    private const int HighestDegree = 7;

    /// <summary>With fewer, a height would swing between its samples.</summary>
    private const double SamplesPerTerm = 1.6;

    /// <summary>Of Newton's method along a line. It needs few, if it converges at all.</summary>
    private const int MostSteps = 20;

    /// <summary>Of the reach, for central differences: near the cube root of a double's precision.</summary>
    private const double Nudge = 1e-5;

    /// <summary>Of the reach. After a Newton step this short, the error is rounding.</summary>
    private const double LastStep = 1e-9;

    private const int PlaneTerms = 3;
    private const int QuadricTerms = 9;

    /// <summary>With these, the polynomial takes in tori.</summary>
    private const int CyclideTerms = 13;

    private readonly Point3 _origin;

    /// <summary>Two tangents and the normal of one triangle, divided by the extent.</summary>
    private readonly Point3[] _axes;

    /// <summary>Of a height over that triangle, or zero for an algebraic surface.</summary>
    private readonly int _degree;
    private readonly double[] _weights;

    private SampledSurface(Point3[] triangle, List<Point3> samples, int degree, int terms)
    {
        _origin = 1.0 / 3 * (triangle[0] + triangle[1] + triangle[2]);
        _degree = degree;
        foreach (Point3 sample in samples)
            Extent = Math.Max(Extent, (sample - _origin).Length);
        Point3 tangent = (triangle[1] - triangle[0]).Unit;
        Point3 normal = tangent.Cross(triangle[2] - triangle[0]).Unit;
        _axes = [1 / Extent * tangent, 1 / Extent * normal.Cross(tangent), 1 / Extent * normal];

        double[][] columns = Arrays.Of(terms, _ => new double[samples.Count]);
        double[] heights = new double[samples.Count];
        double[] values = new double[terms];
        for (int row = 0; row < samples.Count; row++)
        {
            heights[row] = Terms(samples[row], values);
            for (int term = 0; term < terms; term++)
                columns[term][row] = values[term];
        }
        _weights = LeastSquares.Solve(columns, heights)[0];
        foreach (Point3 sample in samples)
            Misfit = Math.Max(Misfit, Extent * Math.Abs(Level(sample)));
    }

    /// <summary>About the furthest that a sample lies from it.</summary>
    public double Misfit { get; }

    private double Extent { get; }

    /// <summary>
    /// The plane, sphere, cylinder, cone, other quadric or torus that holds all the samples, or null.
    /// </summary>
    /// <param name="triangle">Any three of them that lie close together.</param>
    public static SampledSurface? Algebraic(Point3[] triangle, List<Point3> samples)
    {
        foreach (int terms in (int[])[PlaneTerms, QuadricTerms, CyclideTerms])
        {
            var surface = new SampledSurface(triangle, samples, 0, terms);
            double allowed = Exact * surface.Extent + FarRounding * surface._origin.Length;
            if (samples.Count > terms + SpareSamples && surface.Misfit < allowed)
                return surface;
        }
        return null;
    }

    /// <summary>
    /// The same for a surface that was trimmed by another. The curve in which they meet is in general a spline that
    /// only comes near to both, so the samples on it can confirm the fit, but cannot take part in it.
    /// </summary>
    public static SampledSurface? Trimmed(Point3[] triangle, List<Point3> inner, List<Point3> onCurves) =>
        inner.Count > 0
        && Algebraic(triangle, inner) is SampledSurface surface
        && onCurves.TrueForAll(sample => Math.Abs(surface.Level(sample)) < TrimmingError)
            ? surface
            : null;

    /// <summary>
    /// A polynomial height over a triangle, of as high a degree as the samples around it determine well.
    /// </summary>
    public static SampledSurface Over(Point3[] triangle, List<Point3> samples)
    {
        int degree = HighestDegree;
        while (degree > 2 && SamplesPerTerm * (degree + 1) * (degree + 2) / 2 > samples.Count)
            degree--;
        return new SampledSurface(triangle, samples, degree, (degree + 1) * (degree + 2) / 2);
    }

    /// <summary>How far along a unit direction the surface lies from a point, or null if not within reach.</summary>
    public double? DistanceAlong(Point3 point, Point3 direction, double reach)
    {
        double distance = 0;
        double nudge = Nudge * reach;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            if (!(Math.Abs(distance) < reach))
                break;
            double LevelAt(double offset) => Level(point + (distance + offset) * direction);
            double step = 2 * nudge * LevelAt(0) / (LevelAt(-nudge) - LevelAt(nudge));
            distance += step;
            if (Math.Abs(step) < LastStep * reach)
                return distance;
        }
        return null;
    }

    private double Level(Point3 point)
    {
        Span<double> values = stackalloc double[_weights.Length];
        return Terms(point, values) - Spans.Dot(values, _weights);
    }

    /// <summary>Writes the terms whose combination equals the height on the surface, and gives that height.</summary>
    private double Terms(Point3 point, Span<double> values)
    {
        Point3 offset = point - _origin;
        double x = offset.Dot(_axes[0]);
        double y = offset.Dot(_axes[1]);
        double z = offset.Dot(_axes[2]);
        if (_degree > 0)
        {
            Monomials.Write(x, y, _degree, values);
            return z;
        }
        double r = x * x + y * y + z * z;
        ReadOnlySpan<double> all = [1, x, y, x * x, x * y, y * y, x * z, y * z, z * z, r * x, r * y, r * z, r * r];
        all[..values.Length].CopyTo(values);
        return z;
    }
}
