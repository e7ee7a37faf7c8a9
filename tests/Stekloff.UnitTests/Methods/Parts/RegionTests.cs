using Stekloff.Methods.Parts;

namespace Stekloff.UnitTests.Methods.Parts;

public class RegionTests
{
    [Fact]
    public void SpareRanksGoToTheLargestRegions() =>
        Assert.Equal(
            [
                [0, 1, 2],
                [3],
            ],
            Region.AssignRanks([300, 100], 4)
        );

    [Fact]
    public void TooFewRanksGetAboutEqualWork() =>
        Assert.Equal(
            [
                [1],
                [0],
                [1],
            ],
            Region.AssignRanks([200, 300, 100], 2)
        );
}
