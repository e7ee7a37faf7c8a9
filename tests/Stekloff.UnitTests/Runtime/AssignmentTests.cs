using Stekloff.Fem;
using Stekloff.Runtime;

namespace Stekloff.UnitTests.Runtime;

public class AssignmentTests
{
    [Fact]
    public void NoOtherChoiceIsCheaper()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 100; trial++)
        {
            double[][] costs = Arrays.Of(3, _ => Arrays.Of(5, _ => (double)random.Next(10)));
            double Total(params int[] columns) => columns.Select((column, row) => costs[row][column]).Sum();
            IEnumerable<double> all =
                from a in Indices.UpTo(5)
                from b in Indices.UpTo(5)
                from c in Indices.UpTo(5)
                where a != b && b != c && a != c
                select Total(a, b, c);

            int[] chosen = Assignment.Cheapest(3, 5, (row, column) => costs[row][column]);
            Assert.Equal(3, chosen.Distinct().Count());
            Assert.Equal(all.Min(), Total(chosen));
        }
    }
}
