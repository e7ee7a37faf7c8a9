using Stekloff.Eigen;
using Stekloff.Fem.Forms;

namespace Stekloff.UnitTests.Eigen;

public class ShortlistTests
{
    private static readonly Pencil Real = new()
    {
        Operator = Form.Stiffness,
        Mass = Form.Mass,
        Unit = 1,
    };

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
}
