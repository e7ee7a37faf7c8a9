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
                    var layout = NodeLayout.Of(mesh, order);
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

    [Fact]
    public void AnElementMayHaveItsUnknownsOnTheEdgesAlone()
    {
        // Euler's formula for a triangulated square: edges = vertices + cells − 1.
        Mesh mesh = Samples.Domain("unit-square", 3).Mesh;
        var layout = NodeLayout.Of(mesh, new TwoOnEachEdge());
        Assert.Equal(2 * (16 + 18 - 1), layout.Count);

        // Both cells of an edge must take the same unknown for the one nearer each end.
        var ends = new Dictionary<int, int>();
        int[] edges = Lattice.SubSimplices(2, 2);
        for (int slot = 0; slot < layout.CellNodes.Length; slot++)
        {
            int[] corners = Indices.Where(3, v => (edges[slot % 6 / 2] >> v & 1) != 0);
            int end = mesh.Cell(slot / 6)[corners[slot % 2]];
            ends.TryAdd(layout.CellNodes[slot], end);
            Assert.Equal(ends[layout.CellNodes[slot]], end);
        }
    }

    private sealed class TwoOnEachEdge : IEntityLayout
    {
        public int Count => 6;

        public int UnknownsOn(int vertices) => vertices == 2 ? 2 : 0;

        public int[] Places(int[] ranks) => ranks[0] < ranks[1] ? [0, 1] : [1, 0];

        public int[] FacetPoints(int facet) => [2 * facet, 2 * facet + 1];
    }
}
