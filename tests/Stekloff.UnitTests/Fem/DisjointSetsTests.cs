using Stekloff.Fem;

namespace Stekloff.UnitTests.Fem;

public class DisjointSetsTests
{
    [Fact]
    public void SetsAreNamedAndOrderedByTheirLowestMembers()
    {
        var sets = new DisjointSets(6);
        sets.Join(5, 3);
        sets.Join(4, 0);
        sets.Join(3, 1);
        Assert.Equal(1, sets.Find(5));
        Assert.Equal(
            [
                [0, 4],
                [1, 3, 5],
                [2],
            ],
            sets.Sets()
        );
    }
}
