namespace Stekloff.Eigen;

/// <summary>A part of the complex plane in which no further eigenvalue may lie.</summary>
/// <param name="LeastOverlap">The squared overlap with the start that any eigenvector in there would have.</param>
internal abstract record SearchRegion(double LeastOverlap)
{
    /// <summary>
    /// Points on each bounded part of an outline. The points nearest the Ritz values are tried as well.
    /// </summary>
    protected const int OutlinePoints = 12;

    /// <summary>The point of the region nearest to a value.</summary>
    public abstract Complex Nearest(Complex value);

    /// <summary>Points along its edge, as far out as a distance from zero.</summary>
    public abstract List<Complex> Outline(double extent);
}

/// <summary>All that absorbs at least a threshold.</summary>
internal sealed record AbsorbingHalfPlane(double Threshold, double Unit, double LeastOverlap)
    : SearchRegion(LeastOverlap)
{
    /// <summary>Far out, a Krylov space resolves ratios and not distances.</summary>
    private const double Spacing = 1.5;

    public override Complex Nearest(Complex value) => new(value.Real, Math.Min(value.Imaginary, -Threshold));

    public override List<Complex> Outline(double extent)
    {
        var points = new List<Complex>();
        for (double x = Unit; x < Spacing * extent; x *= Spacing)
        {
            points.Add(new Complex(x, -Threshold));
            points.Add(new Complex(-x, -Threshold));
        }
        return points;
    }
}

internal sealed record Disc(Complex Centre, double Radius, double LeastOverlap) : SearchRegion(LeastOverlap)
{
    public override Complex Nearest(Complex value) =>
        (value - Centre).Magnitude <= Radius
            ? value
            : Centre + Complex.FromPolarCoordinates(Radius, (value - Centre).Phase);

    public override List<Complex> Outline(double extent) =>
        [.. Arrays.Of(OutlinePoints, k => Centre + Complex.FromPolarCoordinates(Radius, Math.Tau * k / OutlinePoints))];
}

/// <summary>The values whose real and imaginary parts lie between those of two corners.</summary>
internal sealed record Rectangle(Complex Least, Complex Most, double LeastOverlap) : SearchRegion(LeastOverlap)
{
    public override Complex Nearest(Complex value) =>
        new(
            Math.Max(Least.Real, Math.Min(value.Real, Most.Real)),
            Math.Max(Least.Imaginary, Math.Min(value.Imaginary, Most.Imaginary))
        );

    public override List<Complex> Outline(double extent) =>
        new Disc((Least + Most) / 2, (Most - Least).Magnitude, LeastOverlap).Outline(extent).ConvertAll(Nearest);
}
