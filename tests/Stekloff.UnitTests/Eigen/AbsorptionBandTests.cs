using Stekloff.Eigen;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

public class AbsorptionBandTests
{
    [Fact]
    public void ItsFormIsAModesAbsorptionOverItsSquaredDistanceFromTheShift()
    {
        Space space = Samples.SpaceOn("disk", 16, order: 6);
        Pencil pencil = EigensolverTests.Absorbing(space) with { LossBound = 4 };
        var job = OneRank.NewJob(true);
        using Spectrum spectrum = Eigensolver.Solve(job, space, new Selection(pencil, 0, 1, null));
        using IShiftedSolver solver = LinearSolvers.Shifted(job, space, pencil.Operator, pencil.Mass, isWarm: false);
        var resolvent = new Resolvent(pencil, solver);
        var band = new AbsorptionBand(new Complex(1, 2), HalfWidth: 1.5, Ceiling: 1);
        resolvent.MoveTo(band.Shift);

        using Block traces = resolvent.TracesOf(spectrum.Pairs.Functions);
        using Block conjugates = traces.Conjugate();
        using Block rightSides = resolvent.Trace.RightSides(conjugates);
        using Block images = band.Absorb(resolvent, rightSides, threshold: 1);
        Complex squaredNorm = rightSides.Dot(conjugates, conjugate: true)[0, 0];
        Complex form = rightSides.Dot(images, conjugate: true)[0, 0] / squaredNorm;

        // The scale is the squared distance from the shift to the band's corner at the threshold.
        Complex mu = -UnitDisk.Absorbing[0];
        Near.Equal((1.5 * 1.5 + 3 * 3) * -mu.Imaginary / Math.Pow((mu - band.Shift).Magnitude, 2), form, 1e-6);
    }
}
