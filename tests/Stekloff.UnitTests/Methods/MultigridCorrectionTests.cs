using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class MultigridCorrectionTests
{
    [Fact]
    public void ThePlainSchemeFindsTheDisksEigenvalues() =>
        Near.Equal(
            UnitDisk.Absorbing,
            Samples.Solve(
                new MultigridCorrection(),
                $"{UnitDisk.Case} mesh.cells=4 element.order=3 method.refinements=2"
            ),
            1e-6
        );
}
