using Stekloff.Fem.Forms;
using Stekloff.Runtime;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Solvers;

public class MultigridSolverTests
{
    [Theory]
    [InlineData("l-shape", 1, false)]
    [InlineData("l-shape", 2, true)]
    [InlineData("unit-cube", 1, true)]
    public void ItRecoversAKnownSolutionInAFewIterations(string domain, int order, bool isIndefinite)
    {
        var coarse = new Level(Samples.SpaceOn(domain, 4, order));
        Level fine = coarse.Refine().Refine();
        Form definite = Form.Stiffness.Plus(Form.Mass);
        Form form = isIndefinite ? Form.Stiffness.Plus(Form.Mass.Times(new Complex(-4, -4))) : definite;
        using Block expected = Samples.Noise(fine.Space, 2, isIndefinite);
        Job job = OneRank.NewJob(isIndefinite);

        using ILevelSolver solver = LinearSolvers.OnLevels(job, coarse, definite);
        using Block actual = solver.Solve(fine, form, () => form.Apply(expected), 1e-10);
        Near.Equal(expected, actual, 1e-8);
        Assert.InRange(solver.Iterations, 1, 15);
        Assert.Empty(job.Notes.Warnings);
    }
}
