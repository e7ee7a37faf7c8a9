using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.UnitTests.Fem.Surfaces;

public class PolygonSplitterTests
{
    [Fact]
    public void AStarsTrianglesCoverItOnce()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            int count = random.Next(4, 30);
            Point3[] star = Arrays.Of(count, k =>
            {
                (double sine, double cosine) = Math.SinCos(Math.Tau * k / count);
                return (0.1 + random.NextDouble()) * new Point3(cosine, 0.6 * sine, 0.8 * sine);
            });
            List<Triangle> triangles = [];
            PolygonSplitter.Split(star, Indices.UpTo(count), 0, triangles);
            Assert.Equal(
                Indices.UpTo(count).Sum(k => star[k].Cross(star[(k + 1) % count]).Length),
                triangles.Sum(triangle => Drawing.Normal(triangle.Corners(star)).Length),
                1e-12
            );
        }
    }
}
