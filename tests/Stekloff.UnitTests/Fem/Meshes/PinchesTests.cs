using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class PinchesTests
{
    [Fact]
    public void PartsThatShareOnlyAVertexGetOneEach()
    {
        InputMesh input = Read(
            Msh(Nodes + "|5 3 1 0|6 3 2 0|7 2 2 0|8 1.5 2 0", Triangles + "|3 2 0 3 5 6|4 2 0 3 7 8")
        );
        Assert.Equal(10, input.Mesh.Keys.Distinct().Count());
        Assert.Contains("only in a point at (2, 1)", input.Warnings.Single());
    }
}
