using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class CommTests
{
    private static Comm World => OneRank.World;

    [Fact]
    public void OneRanksReductionsAreItsOwnValues()
    {
        Assert.Equal([2.5, 2.5, 2.5], [World.Sum(2.5), World.Max(2.5), World.Min(2.5)]);
        Assert.Equal([0.0, 0.0], World.SumBefore([3, 4]));
        Assert.Equal([7.0], World.Gather(7));
        Assert.Equal([1, 2], World.Broadcast([1, 2]));
    }

    [Fact]
    public void AMessageToOneselfArrives()
    {
        Message arrived = World.Deliver([new Message(0, Bytes.Of(new List<double> { 1.5, -2 }))]).Single();
        Assert.Equal(0, arrived.Rank);
        Assert.Equal([1.5, -2], Bytes.As<double>(arrived.Bytes).ToArray());
    }

    [Fact]
    public void ASplitGroupsTrafficCountsForTheWorld()
    {
        long before = World.Traffic.Bytes;
        using Comm group = World.Split(0);
        Assert.Equal(
            [9, 8, 7],
            group
                .Exchange(
                    [0],
                    [
                        [9, 8, 7],
                    ]
                )
                .Single()
        );

        // Its length travels first.
        Assert.Equal(before + sizeof(int) + 3, World.Traffic.Bytes);
    }
}
