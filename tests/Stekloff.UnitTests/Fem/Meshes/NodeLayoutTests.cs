using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Fem.Meshes;

public class NodeLayoutTests
{
    [Fact]
    public void NeighbouringCellsPutTheirCommonNodesInOnePlace() =>
        Gen.Select(Gen.OneOfConst("cross", "fichera"), Gen.Int[2, 5], Gen.Int)
            .Sample(
                (name, order, seed) =>
                {
                    Mesh mesh = SampleMeshes.Shaken(
                        BuiltInDomain.Named(name).Build(BuiltInDomain.Named(name).CellStep).Mesh,
                        seed
                    );
                    var layout = new NodeLayout(mesh, order);
                    var element = LagrangeElement.Of(mesh.Dimension, order);
                    var places = new Dictionary<int, double[]>();
                    for (int slot = 0; slot < layout.CellNodes.Length; slot++)
                    {
                        double[] position = new double[mesh.Dimension];
                        mesh.Locate(slot / element.Size, element.Nodes[slot % element.Size], position);
                        places.TryAdd(layout.CellNodes[slot], position);
                        Assert.True(Spans.Distance(places[layout.CellNodes[slot]], position) < 1e-12);
                    }
                    Assert.Equal(layout.Count, places.Count);
                },
                seed: "0000000000a3",
                iter: 20,
                threads: 1
            );
}
