using Stekloff.Spaces;

namespace Stekloff.UnitTests.Spaces;

public class HierarchyTests
{
    [Fact]
    public void TheLargestPartsComeFirst() => Assert.Equal([5, 3, 2, 2], Hierarchy.PartsOf(60));

    [Fact]
    public void ALeapReachesTheSameSpaceInFewerLevels()
    {
        var levels = new Hierarchy(OneRank.NewJob(), new Level(Samples.SpaceOn("unit-square", 2, order: 1)), ratio: 12);
        Level leap = levels.LeapToFinest();
        Assert.Equal([25 * 25, 25 * 25], [levels.Finest.Space.Unknowns, leap.Space.Unknowns]);
        Assert.Same(levels.Coarse, leap.Parent);
        Assert.Equal(13 * 13, levels.LeapToFinest(keepsLastStep: true).Parent!.Space.Unknowns);
    }
}
