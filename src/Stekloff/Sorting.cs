namespace Stekloff;

internal static class Sorting
{
    /// <summary>0 to count − 1, stably sorted by a key.</summary>
    public static int[] By(int count, Func<int, double> key)
    {
        int[] order = Spans.Sequence(count);
        double[] keys = new double[count];
        for (int i = 0; i < count; i++)
        {
            double value = key(i);
            int place = i;
            for (; place > 0 && (keys[place - 1] > value || double.IsNaN(keys[place - 1])); place--)
                (keys[place], order[place]) = (keys[place - 1], order[place - 1]);
            (keys[place], order[place]) = (value, i);
        }
        return order;
    }

    /// <summary>The numbers from 0 to count − 1 that pass a test.</summary>
    public static int[] Where(int count, Predicate<int> test) => Array.FindAll(Spans.Sequence(count), test);

    /// <summary>
    /// A different column for each row, at the least total cost, by the Hungarian method. Needs no fewer columns than
    /// rows.
    /// </summary>
    public static int[] Assign(int rows, int columns, Func<int, int, double> cost)
    {
        double[] rowPrices = new double[rows],
            prices = new double[columns + 1];
        int[] rowOf = Spans.Filled(columns + 1, -1),
            cameFrom = new int[columns];
        for (int row = 0; row < rows; row++)
        {
            // The extra column holds the new row, until a path of swaps reaches a free one.
            int at = columns;
            rowOf[at] = row;
            double[] slack = Array.ConvertAll(cameFrom, _ => double.PositiveInfinity);
            for (bool[] visited = new bool[columns + 1]; rowOf[at] >= 0;)
            {
                visited[at] = true;
                int next = -1;
                for (int j = 0; j < columns; j++)
                {
                    if (visited[j])
                        continue;
                    double reduced = double.MinNumber(cost(rowOf[at], j), 1e100) - rowPrices[rowOf[at]] - prices[j];
                    if (reduced < slack[j])
                        (slack[j], cameFrom[j]) = (reduced, at);
                    next = next < 0 || slack[j] < slack[next] ? j : next;
                }

                double step = slack[next];
                for (int j = 0; j <= columns; j++)
                {
                    if (visited[j])
                        (rowPrices[rowOf[j]], prices[j]) = (rowPrices[rowOf[j]] + step, prices[j] - step);
                    else
                        slack[j] -= step;
                }

                at = next;
            }

            for (; at != columns; at = cameFrom[at])
                rowOf[at] = rowOf[cameFrom[at]];
        }

        return Array.ConvertAll(Spans.Sequence(rows), row => Array.IndexOf(rowOf, row));
    }

    /// <summary>Groups 0 to count − 1 so that linked numbers share a group.</summary>
    public static List<List<int>> Clusters(int count, Func<int, int, bool> linked)
    {
        var sets = new DisjointSets(count);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j < i; j++)
            {
                if (linked(i, j))
                    sets.Join(i, j);
            }
        }
        return sets.Sets();
    }
}
