namespace Stekloff.Tests.Library;

/// <summary>A coefficient that jumps inside cells is named, and stops no run that can meet its goal.</summary>
public class JumpTests : Workspace
{
    private const string Jump = "problem.index jumps inside a cell, at (";
    private const string Inclusion = "1 + 3*(r < 0.45)";

    [Theory]
    [InlineData("square", "auto")]
    [InlineData("square", "adaptive")]
    [InlineData("unit-cube", "auto")]
    public void ARunThatFallsShortSaysSoAtTheStartAndAtTheEnd(string domain, string method)
    {
        string[] settings = [$"method.name={method}", "method.tolerance=1e-8", "method.maxUnknowns=3000"];
        TrySolve(Scattering(domain, Inclusion, 2, settings), ranks: 2).Expect(3, $"note: {Jump}");
        Assert.Contains(Jump, LastResult().Warnings.Single(warning => warning.Contains("was not reached")));
    }

    [Theory]
    [InlineData("method.name=direct")]
    [InlineData("method.name=auto", "method.tolerance=1e-2")]
    public void OtherwiseItIsOnlyAWarning(params string[] settings) =>
        Assert.StartsWith(Jump, Solve(Scattering("square", Inclusion, 8, settings)).Warnings.Single());

    [Fact]
    public void AReactionIsNamedByItsOwnKey() =>
        OnRanks(1, "check", WriteCase(Steklov("ball", "z > 0.1", 4))).Expect(0, "problem.reaction jumps inside a cell");

    [Fact]
    public void AJumpAlongFacetsIsSolvedWithoutAWord()
    {
        Solved solved = Solve(Scattering("disk", "r < 0.5 ? 4+1i : 2", 8, "method.name=auto"));
        Assert.Empty(solved.Warnings);
        solved.AssertWithinEstimates(Exact.Scattering("disk", "4+1i where r < 0.5; else 2"), 1e-8);
    }
}
