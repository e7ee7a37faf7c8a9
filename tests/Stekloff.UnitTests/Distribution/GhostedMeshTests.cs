using Stekloff.Distribution;
using Stekloff.Fem;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Distribution;

public class GhostedMeshTests
{
    [Fact]
    public void ARunAmongAllTheOtherCellsIsTheWholeMesh()
    {
        Mesh whole = Samples.Domain("unit-cube", 2).Mesh;
        int[] others = Indices.Where(whole.CellCount, cell => cell is < 10 or >= 25);
        Mesh own = MeshParts.Extract(whole, [.. Enumerable.Range(10, 15)]);
        var ghosted = GhostedMesh.Join(own, 10, MeshParts.Extract(whole, others), others);

        Assert.Equal((10, 25), (ghosted.Start, ghosted.End));
        Assert.Equal(Indices.UpTo(whole.CellCount), ghosted.Numbers);
        Assert.Equal(own.Keys, ghosted.Mesh.Keys[..own.VertexCount]);
        Mesh joined = MeshParts.Extract(ghosted.Mesh, ghosted.Numbers);
        Assert.Equal(whole.Cells, joined.Cells);
        Assert.Equal(whole.Coordinates, joined.Coordinates);
        Assert.Equal(whole.Boundary.ToHashSet(), [.. joined.Boundary]);
    }
}
