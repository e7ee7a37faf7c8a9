using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class TwoGridTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePlainSchemeFindsTheDisksEigenvalues(bool isDefinite) =>
        Near.Equal(
            UnitDisk.Absorbing,
            Samples.Solve(
                new TwoGrid(isDefinite),
                $"{UnitDisk.Case} mesh.cells=4 element.order=3 method.refinements=2"
            ),
            1e-5
        );
}
