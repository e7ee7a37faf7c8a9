using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

public class EigensolverTests
{
    [Fact]
    public void InertiaShowsThatARealListIsComplete()
    {
        Space space = Samples.SpaceOn("disk", 12, order: 6);
        var pencil = new Pencil
        {
            Operator = Form.Stiffness,
            Mass = Samples.BoundaryMass(space),
            Unit = 1,
            IsPositive = true,
        };
        using Spectrum spectrum = Eigensolver.Solve(
            OneRank.NewJob(),
            space,
            new Selection(pencil, Skip: 2, Count: 5, null)
        );
        Near.Equal([1, 2, 2, 3, 3], spectrum.WantedValues, 1e-7);
        Assert.Equal("inertia", spectrum.Surroundings.Completeness.Method);
    }

    [Fact]
    public void ABoundOnAbsorptionShowsThatAComplexListIsComplete()
    {
        Space space = Samples.SpaceOn("disk", 16, order: 6);
        using Spectrum spectrum = Eigensolver.Solve(
            OneRank.NewJob(true),
            space,
            new Selection(Absorbing(space), 0, 3, null)
        );
        Near.Equal(UnitDisk.Absorbing, spectrum.WantedValues.Select(value => -value), 1e-7);
        Assert.Equal("absorption-bound", spectrum.Surroundings.Completeness.Method);
    }

    [Fact]
    public void ATargetTakesTheNearest()
    {
        Space space = Samples.SpaceOn("disk", 16, order: 6);
        Complex fourth = -UnitDisk.Lambda(4, 1, new(4, 4));
        using Spectrum spectrum = Eigensolver.Solve(
            OneRank.NewJob(true),
            space,
            new Selection(Absorbing(space), 0, 2, fourth + 0.2)
        );
        Near.Equal([fourth, fourth], spectrum.WantedValues, 1e-7);
        Assert.True(spectrum.Surroundings.Completeness.IsEstablished);
    }

    internal static Pencil Absorbing(Space space) =>
        new()
        {
            Operator = Form.Stiffness.Plus(Form.Mass.Times(new Complex(-4, -4))),
            Mass = Samples.BoundaryMass(space),
            Unit = 1,
            Sign = -1,
            OrdersByAbsorption = true,
            PotentialBound = Math.Sqrt(32),
        };
}
