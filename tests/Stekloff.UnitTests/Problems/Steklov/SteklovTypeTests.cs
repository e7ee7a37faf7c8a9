using Stekloff.Problems;

namespace Stekloff.UnitTests.Problems.Steklov;

public class SteklovTypeTests
{
    [Theory]
    [InlineData("1", true)]
    [InlineData("0", false)]
    [InlineData("1+1i", false)]
    public void TheOperatorServesAsTheDefiniteFormWhereItIsOne(string reaction, bool serves)
    {
        Problem problem = Samples
            .Prepare($"problem.type=steklov problem.reaction={reaction} mesh.domain=square")
            .Problem;
        Assert.Equal(serves, problem.Definite == problem.Operator);
    }
}
