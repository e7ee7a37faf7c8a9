using Stekloff.Adaptivity;

namespace Stekloff.UnitTests.Adaptivity;

public class MarkingTests
{
    [Fact]
    public void TheFewestCellsThatHoldTheShareAreMarked() =>
        Assert.Equal([false, true, false, true], Marking.Largest(OneRank.World, [1, 8, 2, 4], 0.7));

    [Fact]
    public void CellsThatDifferByRoundingShareAFate() =>
        Assert.Equal([true, true, false], Marking.Largest(OneRank.World, [4, 4 + 1e-12, 1], 0.1));
}
