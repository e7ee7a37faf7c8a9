using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class EntitiesTests
{
    [Theory]
    [InlineData("l-shape")]
    [InlineData("fichera")]
    public void TheCountsObeyEulersFormula(string name)
    {
        Mesh mesh = BuiltInDomain.Named(name).Build(4).Mesh;
        int faces = new Entities(mesh, 3).Count;
        int solids = mesh.Dimension == 3 ? mesh.CellCount : 0;
        Assert.Equal(1, mesh.VertexCount - new Entities(mesh, 2).Count + faces - solids);
    }

    [Fact]
    public void AnEdgeIsFoundFromEitherEnd()
    {
        var edges = new Entities(dimension: 2, [0, 1, 2, 2, 1, 3], vertexCount: 4, size: 2);
        Assert.Equal(edges.Find([1, 2]), edges.Find([2, 1]));
        Assert.Equal(2, edges.CountCells()[edges.Find([1, 2])]);
        Assert.Equal(-1, edges.Find([0, 3]));
    }
}
