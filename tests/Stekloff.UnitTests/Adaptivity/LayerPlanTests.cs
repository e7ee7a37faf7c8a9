using Stekloff.Adaptivity;

namespace Stekloff.UnitTests.Adaptivity;

public class LayerPlanTests
{
    [Fact]
    public void AStrongerEdgeOrASmallerErrorNeedsAThinnerCore()
    {
        static double Core(double reduction, double exponent) => LayerPlan.Shares(reduction, exponent, order: 5)[^1];
        Assert.True(Core(1e-4, 0.5) < Core(1e-4, 0.8));
        Assert.True(Core(1e-6, 2.0 / 3) < Core(1e-3, 2.0 / 3));
    }

    [Fact]
    public void AnEdgeThatIsGoodEnoughGetsNoLayers() => Assert.Empty(LayerPlan.Shares(1, 2.0 / 3, order: 4));
}
