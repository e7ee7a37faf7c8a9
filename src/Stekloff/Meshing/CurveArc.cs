using Stekloff.Fem.Meshes;

namespace Stekloff.Meshing;

/// <summary>
/// Part of a curve, seen as a height over its chord. That does not depend on how quickly the parameter runs along it.
/// </summary>
/// <param name="Samples">Points of the curve over even steps of the chord, with both ends.</param>
/// <param name="Misfit">How far the polynomial through them strays from the curve.</param>
/// <param name="Height">The furthest that it is from its chord.</param>
internal sealed record CurveArc(double From, double To, Point3[] Samples, double Misfit, double Height)
{
    /// <summary>As for the curves of a script. It reaches rounding on a few dozen arcs of a plain body.</summary>
    private const int Order = 10;

    /// <summary>A prime, so that these points line up with no wave and no sample.</summary>
    private const int Checks = 23;

    /// <summary>Enough to bring a root to the last digit.</summary>
    private const int Bisections = 54;

    public double Length => (Samples[^1] - Samples[0]).Length;

    public double Middle => (From + To) / 2;

    public static CurveArc Of(Func<double, Point3> place, double from, double to)
    {
        Point3 start = place(from);
        Point3 chord = place(to) - start;
        double Along(Point3 point) => (point - start).Dot(chord) / chord.Dot(chord);
        double HeightOf(Point3 point) => chord.Unit.Cross(point - start).Z;
        Point3[] checks = Arrays.Of(Checks, k => place(from + (to - from) * (k + 0.5) / Checks));
        Point3[] samples = [start, .. Arrays.Of(Order - 1, k => Reaching((k + 1.0) / Order)), place(to)];

        // An arc that turns back, or has no chord, is no height over it.
        double extent = Box.Around([.. checks, .. samples]).Diagonal;
        if (!Array.TrueForAll(checks, point => Along(point) is >= 0 and <= 1))
            return new CurveArc(from, to, samples, extent, extent);
        double[] heights = Array.ConvertAll(samples, HeightOf);
        double misfit = checks.Max(point => Math.Abs(HeightOf(point) - Interpolate(heights, Along(point))));
        return new CurveArc(
            from,
            to,
            samples,
            Math.Min(misfit, extent),
            checks.Max(point => Math.Abs(HeightOf(point)))
        );

        Point3 Reaching(double share)
        {
            (double low, double high) = (from, to);
            for (int step = 0; step < Bisections; step++)
            {
                double middle = (low + high) / 2;
                (low, high) = Along(place(middle)) < share ? (middle, high) : (low, middle);
            }
            return place(high);
        }
    }

    /// <summary>By Neville's scheme, through values at even steps from 0 to 1.</summary>
    private static double Interpolate(double[] values, double share)
    {
        double[] table = [.. values];
        double at = share * Order;
        for (int width = 1; width <= Order; width++)
        {
            for (int k = 0; k + width <= Order; k++)
                table[k] = ((at - k) * table[k + 1] + (k + width - at) * table[k]) / width;
        }
        return table[0];
    }
}
