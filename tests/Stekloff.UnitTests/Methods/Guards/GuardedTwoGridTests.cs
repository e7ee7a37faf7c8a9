using Stekloff.Methods;
using Stekloff.Methods.Guards;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Methods.Guards;

public class GuardedTwoGridTests
{
    [Theory]
    [InlineData("4", false)]
    [InlineData("9.8", true)]
    public void OnlyAnEigenvalueNearAPoleNeedsTheSturdierScheme(string index, bool isReplaced)
    {
        using MethodRun run = Samples.Run(
            $"problem.type=scattering problem.index={index} mesh.domain=square mesh.cells=64 "
                + "method.name=two-grid method.refinements=1"
        );
        new GuardedTwoGrid(new TwoGrid(isDefinite: false)).Solve(run);
        Assert.Equal(isReplaced, run.Job.Notes.Warnings.Exists(warning => warning.Contains("took its place")));
        Assert.Equal(isReplaced ? "level 1" : "fine", run.Journal.Stages[^1].Name);
    }
}
