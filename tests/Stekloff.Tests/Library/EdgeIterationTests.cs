using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>
/// The iteration on edge elements. Asking for multigrid makes small cases use all its levels, and warn if it fails.
/// </summary>
public class EdgeIterationTests : Workspace
{
    private static readonly string[] Maxwell = ["problem.type=maxwell", "element.family=edge"];
    private static readonly string[] Dielectric = ["problem.type=electromagnetic", "element.order=3"];

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ItGivesWhatAFactorisationDoes(int ranks)
    {
        string[][] settings =
        [
            [.. Maxwell, "mesh.domain=fichera", "mesh.cells=2", "element.order=4"],
            [.. Maxwell, "mesh.domain=unit-cube", "mesh.cells=5", "element.order=2", "eigenvalues.count=3"],
            [.. Maxwell, "mesh.domain=l-shape", "mesh.cells=8", "element.order=5"],
            [.. Dielectric, "problem.index=2+2i", "mesh.domain=ball", "mesh.cells=4", "eigenvalues.count=3"],
            [.. Dielectric, "problem.index=2+x*y", "mesh.domain=unit-cube", "mesh.cells=2"],
        ];
        IEnumerable<JsonObject> Cases(string solver) =>
            settings.Select(each => Case([.. each, $"solver.linear={solver}"]));
        Solved[] solved = SolveAll(ranks, [.. Cases("factorisation"), .. Cases("multigrid")]);
        foreach ((Solved factorised, Solved iterated) in solved.Zip(solved[settings.Length..]))
        {
            Solved.AssertClose(factorised.Values, iterated.Values, 1e-7);
            Assert.Empty(iterated.Warnings);
            Assert.NotNull(iterated.Json["timings"]!["multigrid"]);
            Assert.NotNull(iterated.Argument);
        }
    }

    [Fact]
    public void ItKeepsTheZeroOfACavity()
    {
        string file = Write("hollow.geo", ElectromagneticTests.HollowBall);
        string[] settings = [.. Maxwell, $"mesh.file={file}", "element.order=3", "solver.linear=multigrid"];
        Solved solved = Solve(Case(settings), 2);
        Assert.Empty(solved.Warnings);
        Assert.InRange(solved.Values[0].Magnitude, 0, 1e-7);
        Assert.All(solved.Values[1..], value => Assert.True(value.Real > 1));
    }

    /// <summary>The fourth branch lies amid modes that absorb less, which must come along.</summary>
    [Fact]
    [Trait("Suite", "slow")]
    public void ASweepOfAnAbsorbingBodyIteratesToWhatAFactorisationGives()
    {
        string file = WriteCase(Case([.. Dielectric, "problem.index=2+2i", "mesh.domain=fichera", "mesh.cells=4"]));
        Complex[] Sweep(string solver)
        {
            string[] options = ["--set", $"solver.linear={solver}", "--output", solver];
            OnRanks(2, ["sweep", file, "--vary", "problem.wavenumber=1,1.1", .. options]).Expect(0);
            JsonNode point = ReadJson($"{solver}/sweep.json")["points"]![1]!;
            Assert.DoesNotContain("did not converge", point["warnings"]!.ToJsonString());
            return Solved.ValuesOf(point);
        }
        Solved.AssertClose(Sweep("factorisation"), Sweep("multigrid"), 1e-8);
    }

    /// <summary>Flat cells that are solved apart can hold spurious modes, on which an iteration stalls.</summary>
    [Fact]
    [Trait("Suite", "slow")]
    public void ItConvergesOnLayers()
    {
        Solved cavity = Solve(
            Case([.. Maxwell, "mesh.domain=fichera", "method.name=auto", "solver.linear=multigrid"]),
            2
        );
        Assert.Empty(cavity.Warnings);
        Solved.AssertClose([3.21987401386], cavity.Values[..1], 1e-4);
    }

    /// <summary>With absorption, the fourth mode lies amid a dozen that absorb less.</summary>
    [Theory]
    [Trait("Suite", "slow")]
    [InlineData("2")]
    [InlineData("2+2i")]
    public void ADielectricWithReentrantEdgesIsSearchedOnlyOnASmallSpace(string index)
    {
        string[] body = ["problem.type=electromagnetic", $"problem.index={index}", "mesh.domain=fichera"];
        Solved fine = Solve(Case([.. body, "method.name=auto", "solver.linear=multigrid"]), 2);
        Assert.Empty(fine.Warnings);
        Assert.InRange((long)fine.Json["completeness"]!["unknowns"]!, 1, fine.Unknowns / 10);

        // The body's three axes are alike, and its mesh need not be.
        Assert.InRange((fine.Values[1] - fine.Values[2]).Magnitude, 0, fine.Estimates[1] + fine.Estimates[2]);

        // Whole cells and a factorisation share neither its layers nor its iteration.
        Solved rough = Solve(
            Case([.. body, "method.name=auto", "method.tolerance=1e-2", "solver.linear=factorisation"]),
            2
        );
        rough.AssertWithinEstimates(fine.Values, 1e-2);
    }
}
