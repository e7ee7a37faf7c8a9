using Stekloff.Eigen;
using Stekloff.Fem.Forms;

namespace Stekloff.UnitTests.Eigen;

public class AllowedErrorsTests
{
    private const double Wanted = 1e-8;
    private const double Neighbour = 1e-2;

    [Fact]
    public void AnEigenvalueThatPassesAnotherInItsGroupTakesItsError()
    {
        var allowed = new AllowedErrors([1, 2], LeastIsWanted);
        Assert.Equal([Neighbour, Wanted], allowed.Update([0, 1], [1.6, 1.5]));
        Assert.True(allowed.StillHold);
    }

    [Fact]
    public void ALaterGroupCanMakeAConvergedNeighbourWanted()
    {
        var allowed = new AllowedErrors([1, 2], LeastIsWanted);
        Assert.Equal([Neighbour], allowed.Update([1], [1.5]));
        Assert.True(allowed.StillHold);
        allowed.Update([0], [1.6]);
        Assert.False(allowed.StillHold);
    }

    [Fact]
    public void BranchesAndWhateverMayBeThemGetAllTheirDigitsInAnyOrder()
    {
        var pencil = new Pencil
        {
            Operator = Form.Stiffness,
            Mass = Form.Mass,
            Unit = 1,
        };
        var allowed = AllowedErrors.OfBranches(pencil, [1, 3, 2, 3.1], branches: 2, Wanted);
        double[] errors = allowed.Update([0, 1, 2, 3], [2.02, 3.08, 0.98, 3.01]);
        Assert.Equal([false, true, true, true], errors.Select(error => error == Wanted));
    }

    private static double[] LeastIsWanted(Complex[] values) =>
        Array.ConvertAll(values, value => value.Real == values.Min(other => other.Real) ? Wanted : Neighbour);
}
