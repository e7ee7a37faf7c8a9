using Stekloff.Methods;
using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Methods;

public class AutoTests
{
    [Fact]
    public void EachErrorIsWithinItsEstimateAndThatWithinTheTolerance()
    {
        using MethodRun run = Samples.Run($"{UnitDisk.Case} method.tolerance=1e-8");
        Outcome outcome = new Auto().Solve(run);
        Assert.Equal(3, outcome.Values.Length);
        foreach (
            (Complex mu, Complex exact, double estimate) in outcome.Values.Zip(
                UnitDisk.Absorbing,
                outcome.ErrorEstimates!
            )
        )
            Assert.InRange(estimate, (mu + exact).Magnitude, 1e-8 * Math.Max(1, exact.Magnitude));
    }
}
