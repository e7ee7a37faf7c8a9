namespace Stekloff.UnitTests.Settings;

public class MethodSettingsTests
{
    [Theory]
    [InlineData(null, null, 1)]
    [InlineData(3, null, 8)]
    [InlineData(null, 6, 6)]
    public void TheRatioComesFromEitherKey(int? refinements, int? subdivision, int ratio) =>
        Assert.Equal(ratio, new MethodSettings { Refinements = refinements, Subdivision = subdivision }.Ratio);
}
