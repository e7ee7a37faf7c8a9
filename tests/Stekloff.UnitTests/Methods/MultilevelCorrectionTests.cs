using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class MultilevelCorrectionTests
{
    [Theory]
    [InlineData("updated")]
    [InlineData("fixed")]
    [InlineData("none")]
    public void ThePlainSchemeFindsTheDisksEigenvalues(string shift) =>
        Near.Equal(
            UnitDisk.Absorbing,
            Samples.Solve(
                new MultilevelCorrection(),
                $"{UnitDisk.Case} mesh.cells=4 element.order=3 method.refinements=2 method.shift={shift}"
            ),
            1e-6
        );
}
