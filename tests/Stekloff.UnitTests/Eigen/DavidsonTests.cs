using Stekloff.Eigen;
using Stekloff.Runtime;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

public class DavidsonTests
{
    [Theory]
    [InlineData("multigrid")]
    [InlineData("petsc")]
    public void ItConvergesTheDisksModesFromHarmonicGuesses(string solver)
    {
        Space space = Samples.SpaceOn("disk", 16, order: 5);
        Job job = OneRank.NewJob(true);
        job.Solvers = new SolverPolicy(SolverPolicy.KindNamed(solver));
        using Block harmonics = Samples.Interpolate(space, x => x[0], x => x[1]);
        using var guesses = new Eigenpairs(
            [new(0, -0.7), new(0, -0.7)],
            harmonics.Times(Stekloff.Algebra.Dense.Identity(2), isComplex: true)
        );
        using var eigensolver = Eigensolver.On(job, EigensolverTests.Absorbing(space), space);
        var allowed = new AllowedErrors(guesses.Values, _ => [1e-12, 1e-12]);
        using Eigenpairs? pairs = eigensolver.Iterate(guesses, allowed);
        Near.Equal(UnitDisk.Absorbing[1..], pairs!.Values.Select(value => -value), 1e-6);
    }
}
