using Stekloff.Cli;

namespace Stekloff.UnitTests.Cli;

public class ScaleCommandTests
{
    [Fact]
    public void RanksAreSortedAndRunOnceEach() => Assert.Equal([1, 2, 16], ScaleCommand.ParseRanks("16,1, 2,1"));

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    [InlineData("1,,2")]
    [InlineData("1.5")]
    [InlineData("99999999")]
    public void AnythingButCountsOfRanksIsRefused(string list) =>
        Assert.Contains("such as 1,2,4", Assert.Throws<InputException>(() => ScaleCommand.ParseRanks(list)).Message);
}
