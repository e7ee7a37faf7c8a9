using Stekloff.Fem.Forms;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Solvers;

public class FactorisedShiftsTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void SolutionsSatisfyTheWholeSystem(int order)
    {
        Space space = Samples.SpaceOn("disk", 2, order);
        Form b = Samples.BoundaryMass(space);
        using var solver = FactorisedShifts.Of(OneRank.NewJob(), space, Form.Stiffness, b, "st_");
        Assert.Equal(order > 1, solver.Reduced.Unknowns < space.Unknowns);
        Assert.True(solver.TryMoveTo(1.5));

        using Block g = Samples.Noise(space, 3);
        using Block expected = b.Apply(g);
        using Block reduced = solver.Restrict(expected);
        solver.Solve(reduced);
        using Block solutions = solver.Extend(reduced);
        using Block actual = Form.Stiffness.Plus(b.Times(-1.5)).Apply(solutions);
        Near.Equal(expected, actual, 1e-11);
    }

    [Fact]
    public void NegativePivotsCountTheDisksEigenvalues()
    {
        // They are 0, 1, 1, 2, 2, 3, 3, …
        Space space = Samples.SpaceOn("disk", 2, order: 4);
        using var solver = FactorisedShifts.Of(
            OneRank.NewJob(),
            space,
            Form.Stiffness,
            Samples.BoundaryMass(space),
            "st_"
        );
        long? CountBelow(double shift) => solver.TryMoveTo(shift) ? solver.NegativeEigenvalues() : null;
        Assert.Equal([0, 1, 5], new[] { -0.5, 0.5, 2.5 }.Select(CountBelow));
    }
}
