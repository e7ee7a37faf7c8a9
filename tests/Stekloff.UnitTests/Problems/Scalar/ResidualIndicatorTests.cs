using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Problems.Scalar;

public class ResidualIndicatorTests
{
    /// <summary>On the square (−a, a)², u = x y is an eigenfunction with λ = 1/a.</summary>
    [Fact]
    public void OnlyAnExactEigenpairLeavesNoResidual()
    {
        using MethodRun run = Samples.Run("problem.type=steklov mesh.domain=square mesh.cells=4 element.order=2");
        double halfSide = run.Input.Local.Coordinates.Max();
        using Block u = Samples.Interpolate(run.Coarse.Space, x => x[0] * x[1]);
        double Total(double value) => run.Problem.Indicate(new Eigenpairs([value], u), facetsOnly: false).Errors.Sum();
        Assert.InRange(Total(1 / halfSide), 0, 1e-25);
        Assert.InRange(Total(1.1 / halfSide), 1e-5, 1);
    }
}
