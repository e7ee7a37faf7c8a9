using Stekloff.Distribution;

namespace Stekloff.UnitTests.Distribution;

public class CollectivesTests
{
    [Fact]
    public void SortingTakesKeysOfAnySizeAndNoneAtAll()
    {
        long[] keys = [1L << 61, 0, 7, 3];
        Assert.Equal([0, 3, 7, 1L << 61], OneRank.World.Sort<long>(keys, key => key));
        Assert.Empty(OneRank.World.Sort<long>([], key => key));
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 2)]
    [InlineData(9, 3)]
    public void EqualKeysAreCountedTogether(long bound, int below) =>
        Assert.Equal(below, Collectives.CountBelow([2, 2, 5], bound));
}
