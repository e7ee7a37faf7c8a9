using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class ManyModesTests
{
    [Fact]
    public void TheDisksEigenvaluesAreTheWholeNumbersTwice() =>
        Near.Equal(
            Enumerable.Range(1, 41).Select(place => (Complex)(place / 2)),
            Samples.Solve(
                new Auto(),
                "problem.type=steklov mesh.domain=disk eigenvalues.count=41 method.tolerance=1e-6"
            ),
            20e-6
        );
}
