using System.Text.Json.Nodes;

namespace Stekloff.Tests.Library;

/// <summary>Lists that a search near its own guesses gets wrong, and what results say of their completeness.</summary>
public class CompletenessTests : Workspace
{
    [Theory]
    [InlineData("holed-disk", 1)]
    [InlineData("pinhole", 2)]
    [InlineData("two-disks", 3)]
    [InlineData("short-wave", 2)]
    [InlineData("short-wave-real", 1)]
    [InlineData("conductor", 1)]
    [InlineData("millimetres", 2)]
    public void AHardSpectrumIsWholeAndWithinItsEstimates(string name, int ranks)
    {
        OnRanks(ranks, "solve", Path.Combine(Data, "faults", $"{name}.json"), "--output", "out")
            .Expect(0, "The list is complete");
        LastResult().AssertWithinEstimates(Exact.Named("faults.csv", name), 1e-8);
        Assert.NotNull(LastResult().Argument);
    }

    [Fact]
    public void AWeakAbsorberAtAShortWaveIsRight()
    {
        var scene = new RoundScene(12, 4, new RoundBody(2, 0, [0, 1], [new Complex(2, 0.01)]));
        Solved solved = Solve(Scattering("disk", "2+0.01i", 4, "method.name=auto", "problem.wavenumber=12"));
        Assert.Null(scene.Fault(solved, out _));
    }

    [Theory]
    [InlineData(1e5)]
    [InlineData(1e-6)]
    public void TheDigitsDoNotDependOnTheUnitOfLength(double scale)
    {
        Solved solved = Solve(Steklov("l-shape", "0", 4, "method.name=auto", $"mesh.scale={scale:R}"));
        Solved.AssertClose(Exact.Steklov("l-shape", "0")[..4], solved.Values.Select(value => scale * value), 1e-8);
    }

    [Fact]
    public void EachKindOfProblemNamesItsArgument()
    {
        JsonObject[] cases =
        [
            Scattering("square", "4", 64),
            Scattering("square", "4+4i", 64),
            Scattering("square", "4+4i", 64, "eigenvalues.target=-2"),
            Scattering("square", "4+4i", 8),
        ];
        Assert.Equal(
            ["inertia", "absorption-bound", "krylov-bound", "boundary-pencil"],
            SolveAll(2, cases).Select(solved => solved.Argument)
        );
    }

    [Fact]
    public void AnOrderThatIsLostInRoundingIsNotCalledComplete()
    {
        TrySolve(Scattering("square", "4+1e-30i", 16), 1).Expect(0, "warning: The list is not known to be complete");
        Assert.Null(LastResult().Argument);
    }

    [Fact]
    public void TheWidthInWavelengthsIsToldAndLimited()
    {
        JsonObject Disk(int wavenumber) =>
            Scattering("disk", "4", 4, "method.name=auto", $"problem.wavenumber={wavenumber}");
        OnRanks(1, "check", WriteCase(Disk(20))).Expect(0, "The body is 13 wavelengths wide");
        TrySolve(Disk(20_000), 2).Expect(2, "same unit of length");
    }

    [Theory]
    [InlineData("two-grid")]
    [InlineData("two-grid-definite")]
    [InlineData("multigrid-correction")]
    public void NearlyTiedEigenvaluesComeInTheirTrueOrder(string method)
    {
        // Those indices whose first two distinct eigenvalues absorb alike, to less than a coarse mesh's error.
        RoundScene Scene(double index) => new(3, 1, new RoundBody(2, 0, [0, 1], [new Complex(index, 2)]));
        bool IsTied(double index)
        {
            Complex[] values = Scene(index).Expected();
            Complex next = values.First(value => value != values[0]);
            return 1 - next.Imaginary / values[0].Imaginary is > 1e-3 and < 3e-3;
        }
        double[] tied = [.. Enumerable.Range(0, 1000).Select(step => 1 + 0.002 * step).Where(IsTied)];
        Assert.NotEmpty(tied);
        foreach (double index in (double[])[tied[0], tied[^1]])
        {
            string[] settings =
            [
                "problem.wavenumber=3",
                "eigenvalues.count=1",
                $"method.name={method}",
                "method.refinements=3",
            ];
            Solve(Scattering("disk", $"{index:R}+2i", 32, settings)).AssertNear(Scene(index).Expected(), 0.02);
        }
    }
}
