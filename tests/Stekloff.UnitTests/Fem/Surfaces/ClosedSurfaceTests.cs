using Stekloff.Fem;
using Stekloff.Fem.Surfaces;
using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Surfaces;

public class ClosedSurfaceTests
{
    [Fact]
    public void ShellsAreSolidAndHollowInTurn()
    {
        var surface = ClosedSurface.From(Cubes((default, 1), (new Point3(9, 0, 0), 1), (default, 3), (default, 2)));
        Assert.Equal([null, null, null, 2], surface.Shells.Select(shell => shell.CavityOf));
        Assert.Equal(8 + 8 + 216 - 64, Volume(surface), 1e-12);
    }

    [Fact]
    public void AHoleIsShown()
    {
        RawSurface raw = Cubes((new Point3(0, 0, 5), 1));
        raw.Faces.RemoveAt(5);
        string message = Assert.Throws<MeshException>(() => ClosedSurface.From(raw)).Message;
        Assert.Matches(@"open surface.*a hole, with 4 edges.*from \(-?1, -?1, 6\) to \(-?1, -?1, 6\)", message);
    }

    [Theory]
    [InlineData(0.5, 0.3, 0.2, 1)]
    [InlineData(2, 2, 0, 1)]
    [InlineData(1.5, 0, 0, 0.5)]
    [InlineData(0.5, 0, 0, 0.5)]
    public void CubesThatCutOrTouchAreRefused(double x, double y, double z, double half)
    {
        RawSurface raw = Cubes((default, 1), (new Point3(x, y, z), half));
        Assert.Contains("intersects", Assert.Throws<MeshException>(() => ClosedSurface.From(raw)).Message);
    }

    [Fact]
    public void AVertexThatIsPushedThroughIsFound()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            RawSurface raw = Potato(new Random(seed));
            Assert.Single(ClosedSurface.From(raw).Shells);
            raw.Points[^1] = new Point3(0.013, 0.021, 4);
            Assert.Contains("intersects", Assert.Throws<MeshException>(() => ClosedSurface.From(raw)).Message);
        }
    }

    [Fact]
    public void ANarrowGapIsNoCrossing() =>
        Assert.Equal(2, ClosedSurface.From(Cubes((default, 1), (new Point3(2 + 1e-7, 0.3, 0.1), 1))).Shells.Count);
}
