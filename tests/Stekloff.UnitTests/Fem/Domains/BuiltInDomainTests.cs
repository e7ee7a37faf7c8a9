using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Domains;

public class BuiltInDomainTests
{
    [Theory]
    [InlineData("square", 64, 4225, 2, 5.65685424949238)]
    [InlineData("l-shape", 64, 3201, 3, 8)]
    [InlineData("slit", 64, 4257, 2, 7.07106781186548)]
    [InlineData("cross", 3, 12, 5, 12)]
    [InlineData("unit-cube", 4, 125, 1, 6)]
    [InlineData("fichera", 2, 26, 7, 24)]
    [InlineData("disk", 16, 145, Math.PI, 2 * Math.PI)]
    [InlineData("ball", 16, 833, 4 * Math.PI / 3, 4 * Math.PI)]
    public void BuiltInDomainsHaveTheirVerticesAndMeasures(
        string name,
        int cells,
        int vertices,
        double volume,
        double boundary
    )
    {
        Mesh mesh = BuiltInDomain.Named(name).Build(cells).Mesh;
        Assert.Equal(vertices, mesh.VertexCount);
        Assert.Equal(BuiltInDomain.Named(name).CellCount(cells), mesh.CellCount, 1e-6);
        Assert.Equal(volume, MeshMeasures.Of(mesh).Volume, 1e-6);
        Assert.Equal(boundary, MeshMeasures.Of(mesh).Boundary, 1e-6);
    }

    [Fact]
    public void StartingSizesPutMeshLinesOnTheCorners() =>
        Assert.All(BuiltInDomain.All, domain =>
            Assert.Equal((0, 0), (domain.FewCells % domain.CellStep, domain.DefaultCells % domain.CellStep))
        );
}
