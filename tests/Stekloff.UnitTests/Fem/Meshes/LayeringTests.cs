using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class LayeringTests
{
    [Fact]
    public void RandomLayersKeepTheMeasuresAndConform() =>
        Gen.Int.Sample(
            seed =>
            {
                Mesh coarse = Shaken(Coarsest("fichera"), seed);
                var random = new Random(seed);
                double[] Shares(double ratio) => Arrays.Of(random.Next(4), k => Math.Pow(ratio, k + 1));
                double[]?[] shares = Arrays.Of(coarse.VertexCount, _ =>
                    random.Next(4) == 0 ? Shares(0.1 + 0.3 * random.NextDouble()) : null
                );
                Mesh fine = Layering.Apply(coarse, shares).Mesh;
                AssertSameBodyAndConforming(coarse, fine, 1e-11);
            },
            seed: "0000000000b2",
            iter: 30,
            threads: 1
        );

    [Fact]
    public void TheCellsAtAVertexShrinkToItsLastShare()
    {
        Mesh coarse = Coarsest("unit-cube");
        double[]?[] shares = Arrays.Of(coarse.VertexCount, vertex => vertex == 0 ? new[] { 0.3, 0.05 } : null);
        Mesh fine = Layering.Apply(coarse, shares).Mesh;
        double Widest(Mesh mesh) =>
            Indices.Where(mesh.CellCount, cell => mesh.Cell(cell).Contains(0)).Max(cell => mesh.Diameter(cell));
        Assert.Equal(0.05 * Widest(coarse), Widest(fine), 1e-14);
    }
}
