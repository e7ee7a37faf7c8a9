using Stekloff.Methods;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Methods;

public class AdaptiveTests
{
    [Fact]
    public void EachErrorIsWithinItsEstimateAndThatWithinTheTolerance()
    {
        using MethodRun run = Samples.Run(
            $"{UnitDisk.Case} method.name=adaptive mesh.cells=4 element.order=3 method.tolerance=1e-4"
        );
        Outcome outcome = new Adaptive().Solve(run);
        Assert.Equal(3, outcome.Values.Length);
        foreach (
            (Complex mu, Complex exact, double estimate) in outcome.Values.Zip(
                UnitDisk.Absorbing,
                outcome.ErrorEstimates!
            )
        )
            Assert.InRange(estimate, (mu + exact).Magnitude, 1e-4 * Math.Max(1, exact.Magnitude));
    }
}
