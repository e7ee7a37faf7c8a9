using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Eigen;

/// <summary>
/// The rules that need no mesh: which eigenvalues are kept, which are tied, and which may have been passed.
/// </summary>
public class TrackerTests
{
    private static readonly Form Edge = new(new BoundaryMassTerm([true, false]));
    private static readonly Pencil Real = new()
    {
        Operator = new Form(),
        Mass = Edge,
        Unit = 1,
    };
    private static readonly Pencil Lossy = Real with { OrdersByAbsorption = true };

    [Fact]
    public void OnlyDistinctEigenvaluesCanTie()
    {
        var selection = new Selection(Lossy, 0, 1, null);
        Assert.Equal(0, Tracker.FirstTie(selection, [new(1, -1), new(5, -0.999)], [0.01, 0.01], [0.01, 0.01]));
        Assert.Equal(-1, Tracker.FirstTie(selection, [new(1, -1), new(5, -0.9)], [0.01, 0.01], [0.01, 0.01]));
        Assert.Equal(-1, Tracker.FirstTie(selection, [new(1, -1), new(1, -0.9999)], [0.01, 0.01], [0.01, 0.01]));
    }

    [Fact]
    public void AnEigenvalueLeftOutCanPassOnlyThoseThatMovedFar()
    {
        var selection = new Selection(Real, 0, 2, null);
        var around = new Surroundings([2.5], 2.45, Completeness.ByInertia(1));
        int Passed(Complex[] after) => Tracker.FirstOvertaken(selection, around, [1, 2], after, Tracker.CautiousTravel);
        Assert.Equal(-1, Passed([0.999, 1.999]));
        Assert.Equal(1, Passed([0.99, 1.8]));
    }

    [Fact]
    public void RunsHoldEachValueOnce()
    {
        var random = new Random(2);
        Complex[] values = [.. Enumerable.Range(0, 500).Select(_ => (Complex)(300 * random.NextDouble()))];
        List<int[]> runs = Tracker.Runs(Real, values);
        Assert.Equal(Enumerable.Range(0, 500), runs.SelectMany(run => run).Order());
        Assert.All(runs, run => Assert.InRange(run.Length, 1, 48));
    }

    [Theory]
    [InlineData(Tracker.ExactCopies)]
    [InlineData(Tracker.Copies)]
    [InlineData(Tracker.NearCopies)]
    [InlineData(Tracker.Mixing)]
    public void NearnessIsRelativeToSizePlusUnit(double nearness)
    {
        Complex[] values = [0, 0.9 * nearness, 99, 99 + 90 * nearness, 99 + 210 * nearness];
        Assert.Equal(
            [
                [0, 1],
                [2, 3],
                [4],
            ],
            Tracker.Groups(nearness, Real, values)
        );
    }

    [Fact]
    public void ErrorsMakeCopiesButNeverOfDistinctEigenvalues()
    {
        Complex[] values = [1, 1.0005, 1.1];
        Assert.Equal(
            [
                [0],
                [1],
                [2],
            ],
            Tracker.CopiesWithin(_ => 1e-5, Real, values)
        );
        Assert.Equal(
            [
                [0, 1],
                [2],
            ],
            Tracker.CopiesWithin(_ => 1, Real, values)
        );
    }

    [Fact]
    public void AShiftReachesFurtherFarFromZero() =>
        Assert.Equal(
            [
                [0, 1],
                [2],
                [3, 4],
            ],
            Tracker.SharingAShift(Real, [0, 5, 30, 1000, 1500])
        );

    [Theory]
    [InlineData(Tracker.LeastOverlap + 0.01, true)]
    [InlineData(Tracker.LeastOverlap - 0.01, false)]
    public void AFunctionContinuesOneThatItMostlyIs(double overlap, bool continues)
    {
        // On the unit square, 1 and √12 (x − ½) are orthonormal.
        Space space = Samples.SpaceOn("unit-square", 2, order: 1);
        double rest = Math.Sqrt(12 * (1 - overlap * overlap));
        using var old = new Eigenpairs([1], Samples.Interpolate(space, _ => 1));
        using var next = new Eigenpairs([1], Samples.Interpolate(space, x => overlap + rest * (x[0] - 0.5)));
        Assert.Equal(continues, Tracker.Continues(Real with { Mass = Form.Mass }, old, next));
    }

    [Fact]
    public void TheCautiousFactorSuspectsSoonerThanTheLikelyOne()
    {
        // The wanted one moves by 5% of its scale, and the other lies 14% of its own scale further on.
        var around = new Surroundings([1.2], double.PositiveInfinity, Completeness.ByInertia(1));
        int Passed(double factor) =>
            Tracker.FirstOvertaken(new Selection(Real, 0, 1, null), around, [1], [0.9], factor);
        Assert.Equal([-1, 0], [Passed(Tracker.LikelyTravel), Passed(Tracker.CautiousTravel)]);
    }
}
