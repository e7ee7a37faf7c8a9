using Stekloff.Fem;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SampledSurfaceTests
{
    private static readonly Point3 Up = new(0, 0, 1);

    [Fact]
    public void SamplesOfATorusGiveTheTorus()
    {
        static Point3 OnTorus(double u, double v) =>
            new((2 + Math.Cos(v)) * Math.Cos(u), (2 + Math.Cos(v)) * Math.Sin(u), Math.Sin(v));
        var surface = SampledSurface.Algebraic([OnTorus(0, 1), OnTorus(0.2, 1), OnTorus(0, 1.2)], Samples(OnTorus, 6));
        Assert.Equal(0.1, surface!.DistanceAlong(new Point3(0, 2, 0.9), Up, reach: 0.5)!.Value, 1e-10);
        Assert.Null(surface.DistanceAlong(new Point3(0, 2, 0.9), Up, reach: 0.01));
    }

    [Theory]
    [InlineData(1e-7, true)]
    [InlineData(1e-3, false)]
    public void ARimThatIsSlightlyOffDoesNotHideACone(double gap, bool isCone)
    {
        static Point3 OnCone(double turn, double radius) =>
            new(radius * Math.Cos(6 * turn), radius * Math.Sin(6 * turn), radius);
        Point3[] triangle = [OnCone(0, 0.5), OnCone(0.05, 0.5), OnCone(0, 0.7)];
        List<Point3> inner = Samples(OnCone, 1);
        List<Point3> rim = [.. Arrays.Of(20, k => OnCone(k / 20.0, 1) + gap * Math.Sin(5 * k) * Up)];
        Assert.Null(SampledSurface.Algebraic(triangle, [.. inner, .. rim]));
        var surface = SampledSurface.Trimmed(triangle, inner, rim);
        Assert.Equal(isCone, surface is not null);
        if (surface is not null)
            Assert.Equal(0.1, surface.DistanceAlong(new Point3(0, 0.5, 0.4), Up, reach: 0.5)!.Value, 1e-10);
    }

    [Fact]
    public void AnyOtherSurfaceIsFittedAsAHeight()
    {
        static Point3 OnGraph(double x, double y) => new(x, y, x * y * (x * x * x - y));
        Point3[] triangle = [OnGraph(0, 0), OnGraph(1, 0), OnGraph(0, 1)];
        List<Point3> samples = Samples(OnGraph, 1);
        Assert.Null(SampledSurface.Algebraic(triangle, samples));
        double? height = SampledSurface.Over(triangle, samples).DistanceAlong(new Point3(0.3, 0.4, 0), Up, reach: 1);
        Assert.Equal(OnGraph(0.3, 0.4).Z, height!.Value, 1e-10);
    }

    private static List<Point3> Samples(Func<double, double, Point3> map, double range)
    {
        var random = new Random(1);
        return [.. Arrays.Of(100, _ => map(range * random.NextDouble(), range * random.NextDouble()))];
    }
}
