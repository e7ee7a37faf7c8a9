using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class PolynomialShapeTests
{
    [Theory]
    [InlineData("1 9 0 1 2 3 5 6 7", 1)]
    [InlineData("1 16 0 1 2 3 4 5 6 8 9", 2)]
    public void AParabolicSideAddsTwoThirdsOfItsBox(string element, double straightArea)
    {
        Mesh mesh = Read(Msh(Nodes + "|5 1 -0.15 0|6 2 0.5 0|7 1 0.5 0|8 1 1 0|9 0 0.5 0", element)).Mesh;
        Assert.Equal(straightArea + 2.0 / 3 * 2 * 0.15, MeshMeasures.Of(mesh).Volume, 1e-13);
    }

    [Fact]
    public void NodesInTheMiddlesOfTheEdgesLeaveACellStraight() =>
        Assert.Null(Read(Msh(Nodes + "|5 1 0 0|6 2 0.5 0|7 1 0.5 0", "1 9 0 1 2 3 5 6 7")).Mesh.Curvature);
}
