namespace Stekloff.Runtime;

internal static class Assignment
{
    /// <summary>Stands for a cost that is infinite or not a number, which would spoil the prices.</summary>
    private const double Unmatchable = 1e100;

    /// <summary>
    /// A different column for each row, at the least total cost, by the Hungarian method. Needs no fewer columns than
    /// rows.
    /// </summary>
    public static int[] Cheapest(int rows, int columns, Func<int, int, double> cost)
    {
        double[] rowPrices = new double[rows];
        double[] prices = new double[columns + 1];
        int[] rowOf = Spans.Filled(columns + 1, -1);
        int[] cameFrom = new int[columns];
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
                    double reduced =
                        double.MinNumber(cost(rowOf[at], j), Unmatchable) - rowPrices[rowOf[at]] - prices[j];
                    if (reduced < slack[j])
                    {
                        slack[j] = reduced;
                        cameFrom[j] = at;
                    }
                    next = next < 0 || slack[j] < slack[next] ? j : next;
                }

                double step = slack[next];
                for (int j = 0; j <= columns; j++)
                {
                    if (visited[j])
                    {
                        rowPrices[rowOf[j]] = rowPrices[rowOf[j]] + step;
                        prices[j] = prices[j] - step;
                    }
                    else
                        slack[j] -= step;
                }

                at = next;
            }

            for (; at != columns; at = cameFrom[at])
                rowOf[at] = rowOf[cameFrom[at]];
        }

        return Arrays.Of(rows, row => Array.IndexOf(rowOf, row));
    }
}
