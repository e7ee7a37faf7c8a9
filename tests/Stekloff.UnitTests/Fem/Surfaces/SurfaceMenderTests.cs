using Stekloff.Fem;
using Stekloff.Fem.Surfaces;
using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Surfaces;

public class SurfaceMenderTests
{
    [Fact]
    public void NoUntidinessChangesTheBody()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            RawSurface tidy = Potato(random);
            var untidy = new RawSurface("body.obj");
            untidy.Points.AddRange([.. tidy.Points, new Point3(50, 0, 0)]);
            int Added(Point3 point)
            {
                untidy.Points.Add(point);
                return untidy.Points.Count - 1;
            }
            foreach (int[] face in tidy.Faces.OrderBy(_ => random.Next()))
            {
                (int a, int b, int c) = (face[0], face[1], face[2]);
                int Middle() => Added(0.7 * tidy.Points[a] + 0.3 * tidy.Points[b]);
                int[][] faces = random.Next(12) switch
                {
                    0 => [[a, c, b]],
                    1 => [[Added(tidy.Points[a]), b, c]],
                    2 => [[Added(tidy.Points[a] + new Point3(1e-6, 0, -1e-6)), b, c]],
                    3 => [face, [c, b, a]],
                    4 => [face, [a, a, b], [c]],
                    5 => [[a, Middle(), b, c]],
                    6 when Middle() is int middle => [[a, middle, c], [middle, b, c], [a, b, middle]],
                    _ => [face],
                };
                Array.ForEach(faces, untidy.AddFace);
            }
            Assert.Equal(Volume(tidy.Points, tidy.Faces), Volume(ClosedSurface.From(untidy)), 1e-5);
        }
    }

    [Fact]
    public void BodiesThatArePressedTogetherBecomeOne()
    {
        var surface = ClosedSurface.From(Cubes((default, 1), (new Point3(2, 0, 0), 1)));
        Assert.Equal(16, Volume(surface), 1e-12);
        Assert.Equal(20, Assert.Single(surface.Shells).Triangles.Count);
    }

    [Fact]
    public void RepeatedVerticesKeepTheirNumbers()
    {
        RawSurface raw = Cubes((default, 1));
        raw.Points.AddRange([Corners[3], new Point3(9, 9, 9)]);
        raw.Faces[0] = [0, 1, 8, 2];
        Assert.Equal([0, 1, 2, 3, 4, 5, 6, 7, 3, 9], ClosedSurface.From(raw).Drawing.Originals);
    }
}
