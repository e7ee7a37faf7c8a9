using CsCheck;
using Stekloff.Eigen;

namespace Stekloff.UnitTests.Eigen;

public class BandSweepTests
{
    [Fact]
    public void TheBandsCoverTheRangeWithNoGap() =>
        Gen.Select(Gen.Double[-1e3, 0], Gen.Double[1, 1e6], Gen.Int)
            .Sample(
                (start, end, seed) =>
                {
                    var random = new Random(seed);
                    double reached = start;
                    BandSweep? sweep = new(start, end, Reach: 5, Ceiling: 1);
                    for (; sweep is not null; sweep = sweep.Rest(fullness: random.NextDouble()))
                    {
                        sweep = random.Next(3) == 0 ? sweep.Narrowed() : sweep;
                        Assert.Equal(reached, sweep.Band.Left, 1e-12 * (1 + Math.Abs(reached)));
                        reached = sweep.Band.Right;
                    }
                    Assert.True(reached >= end);
                },
                seed: "0000000000b2",
                iter: 50,
                threads: 1
            );
}
