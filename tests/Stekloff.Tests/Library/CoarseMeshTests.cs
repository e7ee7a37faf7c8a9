using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>
/// From a mesh of a few dozen nodes, each scheme either keeps the order of the eigenvalues or says that it cannot.
/// </summary>
public class CoarseMeshTests : Workspace
{
    /// <summary>
    /// −4 Jₘ′(4) / Jₘ(4) for m = 2, 2, 0, 3. The coarse mesh puts the pair with m = 1 first, on the wrong side of its
    /// pole.
    /// </summary>
    private static readonly Complex[] PastThePole = [2.7255, 2.7255, 0.6652, -0.3859];

    [Fact]
    public void ANeighboursStrayQuotientIsNotTakenForAWantedOne() =>
        Solve(Steklov("disk", "0", 8, "method.name=two-grid", "method.refinements=2", "eigenvalues.count=8"))
            .AssertNear([0, 1, 1, 2, 2, 3, 3, 4], 0.1);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void TwoScaleNoticesAPassageThroughAPole(int first) =>
        Solve(NearThePole("two-scale", first)).AssertNear(PastThePole[(first - 1)..], 0.1);

    [Fact]
    public void TwoGridDoubtsThePlacesAfterAPole()
    {
        Finished run = TrySolve(NearThePole("two-grid", 3), 1);
        Assert.Equal(3, run.Status);
        Assert.Contains("too coarse", run.Errors);
    }

    [Fact]
    public void AnUnresolvedModeAmongTheSkippedIsNoticed()
    {
        static JsonObject Absorbing(string method) =>
            Scattering(
                "unit-square",
                "4+4i",
                4,
                $"method.name={method}",
                "method.refinements=2",
                "eigenvalues.first=3",
                "eigenvalues.count=2"
            );
        Solved.AssertClose(Solve(Absorbing("direct")).Values, Solve(Absorbing("two-scale")).Values, 1e-3);
        Assert.Equal(3, TrySolve(Absorbing("multigrid-correction"), 1).Status);
    }

    private static JsonObject NearThePole(string method, int first) =>
        Scattering(
            "disk",
            "4",
            8,
            "problem.wavenumber=2",
            $"method.name={method}",
            "method.refinements=2",
            $"eigenvalues.first={first}",
            "eigenvalues.count=2"
        );
}
