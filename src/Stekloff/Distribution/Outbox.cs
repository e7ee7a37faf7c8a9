using System.Runtime.InteropServices;

namespace Stekloff.Distribution;

/// <summary>
/// Short records for any ranks at all. With the ranks in a square, each goes along its sender's column and then along a
/// row, so a rank sends about 2√P messages, however scattered their addresses are.
/// </summary>
/// <param name="width">The numbers in a record.</param>
internal sealed class Outbox(Comm comm, int width)
{
    private const int MostDirect = 4;

    /// <summary>Each after its address.</summary>
    private readonly List<long> _records = [];

    /// <summary>Where the ranks that know a key meet.</summary>
    public int HomeOf(long key) => (int)((ulong)key % (ulong)comm.Size);

    public void Add(int rank, params ReadOnlySpan<long> record)
    {
        _records.Add(rank);
        _records.AddRange(record);
    }

    /// <summary>The records for this rank, one after another. Collective.</summary>
    public long[] Deliver()
    {
        int side = (int)Math.Ceiling(Math.Sqrt(comm.Size));
        List<long> records =
            comm.Size > MostDirect
                ? Hop(_records, rank => Math.Min(rank / side * side + comm.Rank % side, comm.Size - 1))
                : _records;
        records = Hop(records, rank => rank);
        long[] bare = new long[records.Count / (width + 1) * width];
        for (int i = 0; i < bare.Length; i++)
            bare[i] = records[i + i / width + 1];
        return bare;
    }

    private List<long> Hop(List<long> records, Func<int, int> nextStop)
    {
        var bags = new Dictionary<int, List<long>>();
        for (int first = 0; first < records.Count; first += width + 1)
        {
            List<long> bag = CollectionsMarshal.GetValueRefOrAddDefault(
                bags,
                nextStop((int)records[first]),
                out _
            ) ??= [];
            bag.AddRange(CollectionsMarshal.AsSpan(records).Slice(first, width + 1));
        }

        List<long> arrived = [];
        foreach (
            Message message in comm.Deliver([.. bags.Keys.Select(rank => new Message(rank, Bytes.Of(bags[rank])))])
        )
            arrived.AddRange(Bytes.As<long>(message.Bytes));
        return arrived;
    }
}
