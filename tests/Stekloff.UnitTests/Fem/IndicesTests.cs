using Stekloff.Fem;

namespace Stekloff.UnitTests.Fem;

public class IndicesTests
{
    [Fact]
    public void SortingIsStableAndPutsWhatIsNotANumberLast()
    {
        double[] keys = [2, double.NaN, 1, 2, 0];
        Assert.Equal([4, 2, 0, 3, 1], Indices.SortedBy(keys.Length, i => keys[i]));
    }

    [Fact]
    public void ClustersFollowChainsOfLinks()
    {
        int[] places = [0, 10, 1, 2, 11];
        Assert.Equal(
            [
                [0, 2, 3],
                [1, 4],
            ],
            Indices.Clusters(5, (i, j) => Math.Abs(places[i] - places[j]) == 1)
        );
    }
}
