namespace Stekloff.Spaces;

internal static class BlockRows
{
    /// <summary>
    /// Every rank's owned rows on the first, in the order of the ranks, with the lanes of each side by side. One panel
    /// travels at a time, which keeps the messages within their limit. Collective.
    /// </summary>
    public static double[] GatherRows(this Block block)
    {
        Comm comm = block.Space.Comm;
        long rows = comm.Sum((long)block.OwnedRows);
        double[] table = new double[comm.IsRoot ? rows * block.Lanes : 0];
        for (int first = 0, panel = 0; first < block.Lanes; first += block.Panels[panel++].Width)
        {
            int width = Math.Min(block.Panels[panel].Width, block.Lanes - first);
            double[] own = new double[block.OwnedRows * width];
            for (int row = 0; row < block.OwnedRows; row++)
                block.Panels[panel].Lanes(row)[..width].CopyTo(own.AsSpan(row * width));
            int next = first;
            foreach (Message message in comm.Deliver([new Message(0, Bytes.Of<double>(own))]))
            {
                Span<double> values = Bytes.As<double>(message.Bytes);
                for (int start = 0; start < values.Length; start += width, next += block.Lanes)
                    values.Slice(start, width).CopyTo(table.AsSpan(next));
            }
        }
        return table;
    }
}
