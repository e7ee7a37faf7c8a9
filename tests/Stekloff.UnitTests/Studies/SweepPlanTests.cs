using Stekloff.Fem;
using Stekloff.Studies;

namespace Stekloff.UnitTests.Studies;

public class SweepPlanTests
{
    [Fact]
    public void AGridOfFollowedKeysIsWalkedWithoutJumps()
    {
        var plan = new SweepPlan(["problem.index=2,3", "problem.wavenumber=1:2:3"]);
        Assert.Equal(
            ["2 1", "2 1.5", "2 2", "3 2", "3 1.5", "3 1"],
            plan.Path.Select(point => string.Join(' ', point.Values))
        );
        Assert.Equal(1, plan.Tracks);
    }

    [Fact]
    public void TheGroupsShareEveryStepOnce()
    {
        var plan = new SweepPlan(["problem.wavenumber=1:2:50"]);
        int[][] shares = Arrays.Of(4, group => plan.Share(Indices.UpTo(50), group, 4, walking: 0.3));
        Assert.Equal(Indices.UpTo(50), shares.SelectMany(share => share));
        Assert.True(shares[0].Length > shares[3].Length);
    }
}
