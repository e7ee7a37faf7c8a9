using Stekloff.Methods;
using Stekloff.Methods.Guards;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Methods.Guards;

public class GuardedCorrectionTests
{
    [Theory]
    [InlineData(4, true)]
    [InlineData(32, false)]
    public void ACoarseMeshThatDoesNotResolveTheModesIsDoubted(int cells, bool isDoubted)
    {
        using MethodRun run = Samples.Run(
            $"problem.type=steklov mesh.domain=square mesh.cells={cells} eigenvalues.count=12 "
                + "method.name=multigrid-correction"
        );
        Outcome outcome = new GuardedCorrection(new MultigridCorrection()).Solve(run);
        Assert.Equal(isDoubted, run.Job.Notes.IsDoubtful);
        Assert.Equal(!isDoubted, outcome.Completeness.IsEstablished);
    }
}
