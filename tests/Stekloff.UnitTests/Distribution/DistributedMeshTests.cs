using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Distribution;

public class DistributedMeshTests
{
    [Fact]
    public void ACutClosesTheBoundaryOfAPart()
    {
        // One corner cell of a square has at least one side inside it.
        Mesh part = MeshParts.Extract(Samples.Domain("unit-square", 2).Mesh, [0]);
        BoundaryFacet[] boundary = DistributedMesh.FromParts(OneRank.World, part).WithCutBoundary().Local.Boundary;
        Assert.Equal([0, 1, 2], boundary.Select(facet => facet.Side).Order());
        Assert.Equal(3 - part.Boundary.Length, boundary.Count(facet => facet.Label == BoundaryFacet.Cut));
    }
}
