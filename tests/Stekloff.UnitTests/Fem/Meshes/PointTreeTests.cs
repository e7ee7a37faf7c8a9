using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class PointTreeTests
{
    [Fact]
    public void ItFindsWhatALookAtEveryPointFinds() =>
        Gen.Select(Gen.Int[2, 3], Gen.Int[0, 300], Gen.Int)
            .Sample(
                (dimension, count, seed) =>
                {
                    var random = new Random(seed);
                    double[] points = Arrays.Of(count * dimension, _ => random.Next(10) / 10.0);
                    double[] low = Arrays.Of(dimension, _ => random.Next(6) / 10.0);
                    double[] high = Array.ConvertAll(low, x => x + 0.5);
                    bool IsWithin(double x, int axis) => x >= low[axis] && x <= high[axis];
                    List<int> found = [];
                    new PointTree(points, dimension).Find([.. low, .. high], found);
                    Assert.Equal(
                        Indices.Where(count, k =>
                            Indices.All(dimension, axis => IsWithin(points[k * dimension + axis], axis))
                        ),
                        found.Order()
                    );
                },
                seed: "0000000000b3",
                iter: 50,
                threads: 1
            );
}
