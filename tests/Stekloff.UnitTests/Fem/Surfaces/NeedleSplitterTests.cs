using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;
using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Surfaces;

public class NeedleSplitterTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(40, true)]
    public void OnlyNeedlesAreSplitAndTheShapeStays(double length, bool splits)
    {
        RawSurface raw = Cubes((default, 1));
        for (int k = 0; k < raw.Points.Count; k++)
            raw.Points[k] = raw.Points[k] with { X = length * raw.Points[k].X };
        var surface = ClosedSurface.From(raw);
        List<Point3> points = [.. raw.Points];
        List<Triangle> triangles = NeedleSplitter.Split(points, surface.Shells[0].Triangles, surface.Box);

        Assert.Equal(splits, triangles.Count > 12);
        Assert.Empty(new SurfaceEdges(triangles).OpenSides);
        Assert.Equal(8 * length, Volume(points, triangles.Select(face => new[] { face.A, face.B, face.C })), 1e-10);
        Assert.Equal(
            8 + 16 * length,
            triangles.Sum(face => Drawing.Normal(face.Corners([.. points])).Length / 2),
            1e-10
        );
        Assert.All(triangles, face => Assert.InRange(Box.Around(face.Corners([.. points])).LongestSide, 0, 12));
    }
}
