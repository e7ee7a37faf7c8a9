using Stekloff.Methods;

namespace Stekloff.UnitTests.Problems.Stokes;

public class StokesTypeTests
{
    /// <summary>The disk's first eigenvalue is the square of the first zero of J₁.</summary>
    [Fact]
    public void TheDisksFirstEigenvalueIsABesselZero() =>
        Near.Equal(
            [Math.Pow(3.8317059702075125, 2)],
            Samples.Solve(
                new Direct(),
                "problem.type=stokes mesh.domain=disk mesh.cells=8 element.order=4 eigenvalues.count=1"
            ),
            1e-4
        );
}
