using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class ContactsTests
{
    [Fact]
    public void OverlappingPartsAreRefused() =>
        Assert.Contains("overlap", Refusal(Msh(Nodes + "|5 1 0.2 0|6 3 0.2 0|7 3 0.8 0", Triangles + "|3 2 0 5 6 7")));

    [Fact]
    public void AHangingNodeIsRefusedByItsPlace() =>
        Assert.Contains(
            "node at (2, 0.5) hangs",
            Refusal(Msh(Nodes + "|5 2 0.5 0|6 3 0.5 0", Triangles + "|3 2 0 2 6 5|4 2 0 5 6 3"))
        );

    [Theory]
    [InlineData(2, true)]
    [InlineData(2.1, false)]
    public void PartsThatTouchWithoutSharingNodesEarnAWarning(double left, bool touches)
    {
        InputMesh input = Read(Msh(Nodes + $"|5 {left} 0.2 0|6 3 0.5 0|7 {left} 0.8 0", Triangles + "|3 2 0 5 6 7"));
        Assert.Equal(touches, input.Warnings.Any(warning => warning.Contains("share no nodes")));
    }

    private static string Refusal(string text) => Assert.Throws<MeshException>(() => Read(text)).Message;
}
