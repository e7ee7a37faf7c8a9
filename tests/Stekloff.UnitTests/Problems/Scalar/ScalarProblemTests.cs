using Stekloff.Cases;

namespace Stekloff.UnitTests.Problems.Scalar;

public class ScalarProblemTests
{
    [Theory]
    [InlineData("mesh.domain=l-shape", 2.0 / 3)]
    [InlineData("mesh.domain=slit", 0.5)]
    [InlineData("mesh.domain=fichera", 2.0 / 3)]
    [InlineData("mesh.domain=unit-square", 2)]
    [InlineData("mesh.domain=unit-square problem.boundary.dirichlet=top", 1)]
    public void TheStrongestExponentFollowsFromTheAngle(string settings, double exponent)
    {
        PreparedCase prepared = Samples.Prepare($"problem.type=steklov {settings}");
        Assert.Equal(
            exponent,
            prepared.Problem.SingularEdgesOf(prepared.Input).Min(prepared.Problem.Exponent),
            1e-9
        );
    }
}
