using System.Text.Json.Nodes;

namespace Stekloff.Tests.Cluster;

public class ManyRankTests : Workspace
{
    private static JsonObject[] Cases =>
        [
            Scattering("l-shape", "4+4i", 32, "method.name=multigrid-correction"),
            Scattering("cross", "4", 24, "method.name=local"),
            Scattering("square", "9.8", 200),
            Scattering("slit", "4+4i", 8, "method.name=adaptive", "method.theta=0.6", "method.maxUnknowns=1500"),
            Scattering("l-shape", "4+4i", 4, "method.name=auto", "method.tolerance=1e-6"),
            Steklov("ball", "1", 6, "method.name=two-grid", "method.refinements=1", "element.order=2"),
            Case("problem.type=stokes", "mesh.domain=unit-square", "mesh.cells=8", "method.name=two-scale"),
        ];

    [Fact]
    public void SixteenRanksGiveWhatOneDoes() => Compare(16, Cases[..1]);

    [Theory]
    [Trait("Suite", "slow")]
    [InlineData(16)]
    [InlineData(32)]
    public void EveryKindOfMethodGivesWhatOneRankDoes(int ranks) => Compare(ranks, Cases);

    private void Compare(int ranks, JsonObject[] cases)
    {
        foreach ((Solved alone, Solved shared) in SolveAll(1, cases).Zip(SolveAll(ranks, cases)))
            Solved.AssertClose(alone.Values, shared.Values, 1e-9);
    }
}
