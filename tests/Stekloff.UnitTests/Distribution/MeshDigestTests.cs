using Stekloff.Distribution;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Distribution;

public class MeshDigestTests
{
    [Fact]
    public void ItIsWhatEarlierReleasesStored() =>
        Assert.Equal("BA85FD3C2337B1A0", DistributedInput.Whole(OneRank.World, Read(Msh(Nodes, Triangles))).Digest);
}
