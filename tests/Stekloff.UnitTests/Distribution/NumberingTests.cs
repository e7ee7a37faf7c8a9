using Stekloff.Distribution;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Distribution;

public class NumberingTests
{
    [Fact]
    public void FixedNodesComeLast()
    {
        // Two cells a side at order 3 have 7 × 7 nodes, of which 5 × 5 lie inside.
        var mesh = DistributedMesh.FromParts(OneRank.World, Samples.Domain("unit-square", 2).Mesh);
        (Numbering numbering, int[] cellNodes) = Numbering.Of(mesh, Lattice.Of(2, 3), fixesBoundary: _ => true);
        Assert.Equal((25, 25, 49), (numbering.Owned, numbering.Free, numbering.Count));
        Assert.Equal(Enumerable.Range(0, 49), cellNodes.Distinct().Order());
    }
}
