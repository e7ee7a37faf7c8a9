using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class TeamTests
{
    [Theory]
    [InlineData(1, 10, true, 1)]
    [InlineData(8, 128_000, true, 1)]
    [InlineData(8, 127_999, true, 2)]
    [InlineData(8, 32_000, true, 4)]
    [InlineData(8, 32_000, false, 1)]
    [InlineData(6, 10, true, 8)]
    public void RanksTeamUpUntilALeaderHasEnoughRows(int ranks, long rows, bool isPlanar, int size) =>
        Assert.Equal(size, Team.SizeFor(ranks, rows, isPlanar));
}
