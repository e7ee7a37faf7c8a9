using Stekloff.Fem;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SegmentTreeTests
{
    /// <summary>The x axis from 0 to 40, in unit pieces.</summary>
    private static readonly SegmentTree Line = new(Arrays.Of(40, k => new double[] { k, 0, k + 1, 0 }), 2);

    [Theory]
    [InlineData(17.3, 2, 2)]
    [InlineData(-3, 4, 5)]
    [InlineData(45, -12, 13)]
    public void TheDistanceIsToTheNearestPointOfAnySegment(double x, double y, double distance) =>
        Assert.Equal(distance, Line.Distance([x, y]), 1e-14);

    [Fact]
    public void AJointBelongsToTheFirstOfItsSegments()
    {
        Assert.Equal(19, Line.FirstThrough([20, 0], 1e-9));
        Assert.Equal(-1, Line.FirstThrough([20, 0.1], 1e-9));
    }

    [Fact]
    public void NoSegmentsAreInfinitelyFar() =>
        Assert.Equal(double.PositiveInfinity, new SegmentTree([], 2).Distance([0, 0]));
}
