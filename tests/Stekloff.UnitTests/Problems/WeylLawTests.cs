using Stekloff.Cases;
using Stekloff.Problems;

namespace Stekloff.UnitTests.Problems;

public class WeylLawTests
{
    /// <summary>The disk's eigenvalue number k is about k / 2, and the ball's about √k.</summary>
    [Theory]
    [InlineData("problem.type=steklov mesh.domain=disk", 0.5, 1)]
    [InlineData("problem.type=scattering problem.index=2 mesh.domain=ball", -1, 0.5)]
    [InlineData("problem.type=steklov mesh.domain=unit-square problem.boundary.neumann=left", Math.PI / 3, 1)]
    [InlineData("problem.type=stokes mesh.domain=unit-square", 4 * Math.PI, 1)]
    public void EachProblemHasItsOwn(string settings, double factor, double power)
    {
        PreparedCase prepared = Samples.Prepare(settings);
        WeylLaw law = prepared.Problem.Weyl(prepared.Input)!;
        Assert.Equal(factor, law.Factor, 1e-4);
        Assert.Equal(power, law.Power);
    }
}
