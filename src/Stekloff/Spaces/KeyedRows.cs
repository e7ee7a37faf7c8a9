using Stekloff.Distribution;

namespace Stekloff.Spaces;

/// <summary>Carries a block's rows to another partition of the same nodes, by their keys.</summary>
internal static class KeyedRows
{
    /// <summary>Each owned row's key, then its values.</summary>
    public static long[] Pack(Block block, long[] keys)
    {
        long[] records = new long[block.OwnedRows * (block.Lanes + 1)];
        for (int row = 0, next = 0; row < block.OwnedRows; row++)
        {
            records[next++] = keys[row];
            for (int lane = 0; lane < block.Lanes; lane++)
                records[next++] = BitConverter.DoubleToInt64Bits(block.Lane(row, lane));
        }
        return records;
    }

    /// <summary>
    /// Fills the owned rows from records that any ranks hold. The two meet at their key's home. False on all ranks if a
    /// row has no record. Collective.
    /// </summary>
    public static bool Fill(Block block, long[] keys, long[][] packed)
    {
        Comm comm = block.Space.Comm;
        int width = block.Lanes + 1;
        var offers = new Outbox(comm, width);
        foreach (long[] records in packed)
        {
            for (int first = 0; first < records.Length; first += width)
                offers.Add(offers.HomeOf(records[first]), records.AsSpan(first, width));
        }
        var requests = new Outbox(comm, 3);
        for (int row = 0; row < block.OwnedRows; row++)
            requests.Add(requests.HomeOf(keys[row]), keys[row], comm.Rank, row);
        long[] offered = offers.Deliver();
        long[] requested = requests.Deliver();

        var places = new Dictionary<long, int>();
        for (int first = 0; first < offered.Length; first += width)
            places[offered[first]] = first;
        var replies = new Outbox(comm, width);
        bool isMissing = false;
        for (int first = 0; first < requested.Length && !isMissing; first += 3)
        {
            isMissing = !places.TryGetValue(requested[first], out int place);
            if (isMissing)
                continue;
            offered[place] = requested[first + 2];
            replies.Add((int)requested[first + 1], offered.AsSpan(place, width));
        }
        if (comm.Any(isMissing))
            return false;

        long[] rows = replies.Deliver();
        for (int first = 0; first < rows.Length; first += width)
        {
            for (int lane = 0; lane < block.Lanes; lane++)
                block.Lane((int)rows[first], lane) = BitConverter.Int64BitsToDouble(rows[first + 1 + lane]);
        }
        return true;
    }
}
