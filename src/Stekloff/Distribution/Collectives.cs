using System.Runtime.CompilerServices;
using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Moves long lists of plain records between ranks. Methods are collective unless they say not.</summary>
internal static class Collectives
{
    /// <summary>Sends each record to its rank. They arrive by sender, and in the order that each sent them.</summary>
    public static T[] Send<T>(this Comm comm, ReadOnlySpan<T> records, Func<T, int> rankOf)
        where T : unmanaged => Join<T>(comm.Deliver(Address(comm, records, rankOf)));

    /// <summary>A message for each rank that some of the records are for. Not collective.</summary>
    public static Message[] Address<T>(Comm comm, ReadOnlySpan<T> records, Func<T, int> rankOf)
        where T : unmanaged
    {
        int[] counts = new int[comm.Size];
        foreach (T record in records)
            counts[rankOf(record)]++;
        byte[][] bags = Array.ConvertAll(counts, count => count == 0 ? [] : new byte[count * Unsafe.SizeOf<T>()]);
        Array.Clear(counts);
        foreach (T record in records)
        {
            int rank = rankOf(record);
            Bytes.As<T>(bags[rank])[counts[rank]++] = record;
        }
        int[] ranks = Indices.Where(comm.Size, rank => counts[rank] > 0);
        return Array.ConvertAll(ranks, rank => new Message(rank, bags[rank]));
    }

    /// <summary>Every rank's records on every rank, in rank order.</summary>
    public static T[] GatherAll<T>(this Comm comm, T[] records)
        where T : unmanaged => Bytes.As<T>(comm.Broadcast(Bytes.Of<T>(comm.Send<T>(records, _ => 0)))).ToArray();

    /// <summary>The box around every rank's box.</summary>
    public static Box Enclose(this Comm comm, Box box) =>
        new(Array.ConvertAll(box.Low, comm.Min), comm.Max(box.High));

    /// <summary>Sorts all ranks' records, and cuts them into runs whose lengths differ by one at most.</summary>
    /// <param name="keyOf">Distinct for all records, and not negative.</param>
    public static T[] Sort<T>(this Comm comm, Span<T> records, Func<T, long> keyOf)
        where T : unmanaged
    {
        long[] firsts = FirstKeys(comm, SortLocally(records, keyOf));
        T[] run = comm.Send<T>(records, record => CountBelow(firsts, keyOf(record) + 1) - 1);
        SortLocally(run, keyOf);
        return run;
    }

    /// <summary>Of some ascending keys. Not collective.</summary>
    public static int CountBelow(long[] keys, long bound)
    {
        int low = 0;
        for (int high = keys.Length; low < high;)
        {
            int middle = low + (high - low) / 2;
            (low, high) = keys[middle] < bound ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    /// <summary>The key that each rank's run begins with, found bit by bit from counts alone.</summary>
    private static long[] FirstKeys(Comm comm, long[] sorted)
    {
        long total = comm.Sum((long)sorted.Length);
        long[] firsts = new long[comm.Size];
        for (long bit = long.MaxValue / 2 + 1; bit > 0; bit /= 2)
        {
            double[] below = comm.Sum(Array.ConvertAll(firsts, key => (double)CountBelow(sorted, key | bit)));
            for (int rank = 0; rank < comm.Size; rank++)
                firsts[rank] |= below[rank] <= rank * total / comm.Size ? bit : 0;
        }
        return firsts;
    }

    private static long[] SortLocally<T>(Span<T> records, Func<T, long> keyOf)
    {
        long[] keys = new long[records.Length];
        for (int i = 0; i < keys.Length; i++)
            keys[i] = keyOf(records[i]);
        keys.AsSpan().Sort(records);
        return keys;
    }

    private static T[] Join<T>(Message[] messages)
        where T : unmanaged
    {
        var joined = new T[messages.Sum(message => Bytes.As<T>(message.Bytes).Length)];
        int next = 0;
        foreach (Message message in messages)
        {
            Span<T> records = Bytes.As<T>(message.Bytes);
            records.CopyTo(joined.AsSpan(next));
            next += records.Length;
        }
        return joined;
    }
}
