using Stekloff.Eigen;
using Stekloff.Fem.Forms;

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
    public void AShortlistEndsInAGapAndNeverPartsCopies()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            Complex[] values = [.. Enumerable.Range(0, 40).Select(_ => (Complex)(0.1 * random.Next(60)))];
            var selection = new Selection(Real, random.Next(5), random.Next(1, 15), null)
            {
                MostNeighbours = random.Next(6),
            };
            Shortlist shortlist = Shortlist.Of(selection, values, isAll: true)!;
            double[] kept = [.. shortlist.Kept.Select(j => values[j].Real)];
            IEnumerable<double> sorted = values.Select(value => value.Real).Order();
            Assert.Equal(
                sorted.Skip(selection.Skip).Take(selection.Count),
                kept.Skip(shortlist.Skip).Take(selection.Count)
            );
            Assert.Equal(sorted.Where(value => value >= kept[0] && value < shortlist.Frontier), kept);
        }
    }

    [Fact]
    public void AShortlistWaitsUntilItSeesPastItsEnd() =>
        Assert.Null(Shortlist.Of(new Selection(Real, 0, 2, null), [0, 1, 1.01], isAll: false));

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
}
