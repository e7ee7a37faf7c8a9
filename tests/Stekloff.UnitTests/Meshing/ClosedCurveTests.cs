using Stekloff.Fem;
using Stekloff.Meshing;

namespace Stekloff.UnitTests.Meshing;

public class ClosedCurveTests
{
    [Fact]
    public void ASquaresCornersAreFoundWhereverTheyFall()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            double phase = random.NextDouble();
            Point3 Square(double t) =>
                1 / Math.Max(Math.Abs(Math.Cos(t + phase)), Math.Abs(Math.Sin(t + phase))) * Circle(t + phase);
            Point3[] corners = ClosedCurve.Trace(Square, "the curve", cells: 4).Corners;
            Assert.Equal(4, corners.Count(corner => Math.Abs(corner.Length - Math.Sqrt(2)) < 1e-11));
            Assert.InRange(corners.Length, 4, 100);
        }
    }

    [Fact]
    public void TheSpeedOfTheParameterDoesNotMatter()
    {
        var curve = ClosedCurve.Trace(t => Circle(t * t * t / Math.Tau / Math.Tau), "the curve", cells: 4);
        Assert.All(curve.Arcs.SelectMany(arc => arc), point => Assert.Equal(1, point.Length, 1e-15));
        Assert.InRange(curve.Corners.Length, 12, 100);
    }

    [Theory]
    [InlineData(2, 2, 0, "intersects")]
    [InlineData(2, 1, 0.3, "intersects")]
    [InlineData(0.9, 0.9, 0, "is open")]
    [InlineData(0, 0, 0, "single point")]
    public void ACurveThatBoundsNoBodyIsRefused(double inX, double inY, double phase, string cause) =>
        Assert.Contains(
            cause,
            Assert
                .Throws<InputException>(() =>
                    ClosedCurve.Trace(t => new Point3(Math.Cos(inX * t + phase), Math.Sin(inY * t), 0), "it", 4)
                )
                .Message
        );

    private static Point3 Circle(double angle) => new(Math.Cos(angle), Math.Sin(angle), 0);
}
