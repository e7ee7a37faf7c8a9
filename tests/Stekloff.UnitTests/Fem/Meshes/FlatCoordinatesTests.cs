using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class FlatCoordinatesTests
{
    [Theory]
    [InlineData("1 0 0 0|2 0 2 0|3 0 2 1|4 0 0 1", "yz plane", 1)]
    [InlineData("1 0 0 0|2 2 0 0|3 2 0 1|4 0 1e-6 1", "xz plane", 1)]
    [InlineData("1 0 0 0|2 2 0 0|3 2 3e-6 4e-6|4 0 3e-6 4e-6", "tilted plane", 5e-6)]
    public void AnotherPlaneIsNamedAndKeepsItsArea(string nodes, string plane, double width)
    {
        InputMesh input = Read(Msh(nodes, Triangles));
        Assert.Contains(plane, input.Warnings.Single());
        Assert.Equal(2, MeshMeasures.Of(input.Mesh).Volume / width, 1e-9);
    }
}
