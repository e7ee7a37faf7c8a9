using Stekloff.Methods;

namespace Stekloff.UnitTests.Methods;

public class DirectTests
{
    [Fact]
    public void ItFindsTheDisksEigenvalues() =>
        Near.Equal(
            UnitDisk.Absorbing,
            Samples.Solve(new Direct(), $"{UnitDisk.Case} mesh.cells=4 element.order=3 method.refinements=2"),
            1e-6
        );
}
