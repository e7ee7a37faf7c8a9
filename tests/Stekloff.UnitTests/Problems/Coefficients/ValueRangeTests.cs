using Stekloff.Problems.Coefficients;

namespace Stekloff.UnitTests.Problems.Coefficients;

public class ValueRangeTests
{
    [Fact]
    public void JoiningTheRanksKeepsEveryBound()
    {
        ValueRange range = ValueRange.Empty.With(new Complex(1, 2)).With(new Complex(-3, -4));
        Assert.Equal(range, range.Over(OneRank.World));
    }
}
