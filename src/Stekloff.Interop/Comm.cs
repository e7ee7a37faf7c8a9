using System.Runtime.CompilerServices;
using MPI;

namespace Stekloff.Interop;

/// <summary>
/// A group of ranks, over MPI.NET. Every method but <see cref="Abort"/> is collective. Only arrays of bytes and
/// doubles reach MPI.NET, which would otherwise fall back on a serialiser that .NET no longer has.
/// </summary>
internal sealed class Comm(Intracommunicator ranks, Comm? parent = null) : IDisposable
{
    private const int ExchangeTag = 1;

    /// <summary>
    /// Deliveries take turns with this tag and the next: a quick rank may begin one while a slow rank still listens for
    /// the last.
    /// </summary>
    private const int DeliveryTag = 2;

    private readonly Dictionary<int, Comm> _leaders = [];
    private int _deliveries;

    public int Rank { get; } = ranks.Rank;

    public int Size { get; } = ranks.Size;

    public bool IsRoot => Rank == 0;

    public int FortranHandle => Adapter.FortranCommunicator(HandleOf(ranks));

    /// <summary>Counts all of the job's ranks here, whatever their group.</summary>
    public Machine Machine { get; } = parent?.Machine ?? Adapter.DescribeMachine(HandleOf(ranks));

    /// <summary>Shared with the groups split from this one.</summary>
    public Traffic Traffic { get; } = parent?.Traffic ?? new();

    /// <summary>This rank as a group of its own, whose collectives send nothing.</summary>
    public Comm Alone => Size == 1 ? this : field ??= new Comm(Communicator.self, this);

    public Comm Split(int colour) => new((Intracommunicator)ranks.Split(colour, Rank), this);

    /// <summary>
    /// The ranks whose number is a multiple of the stride, or null on the others. It lives as long as this group.
    /// </summary>
    public Comm? Leaders(int stride)
    {
        if (!_leaders.TryGetValue(stride, out Comm? part))
            _leaders[stride] = part = Split(Rank % stride == 0 ? 0 : 1);
        return Rank % stride == 0 ? part : null;
    }

    public void Barrier() => ranks.Barrier();

    public void Abort(int status) => ranks.Abort(status);

    public double[] Sum(double[] values) => Reduce(values, Operation<double>.Add);

    public double[] Max(double[] values) => Reduce(values, Operation<double>.Max);

    public double Sum(double value) => Sum([value])[0];

    public long Sum(long value) => (long)Sum((double)value);

    public double Max(double value) => Max([value])[0];

    public double Min(double value) => -Max(-value);

    public bool Any(bool condition) => Sum(condition ? 1.0 : 0.0) > 0;

    /// <summary>For each entry, the sum over the ranks before this one.</summary>
    public double[] SumBefore(double[] values)
    {
        double[] sums = Size == 1 || values.Length == 0 ? [.. values] : ranks.Scan(values, Operation<double>.Add);
        for (int i = 0; i < sums.Length; i++)
            sums[i] -= values[i];
        return sums;
    }

    /// <summary>One value from each rank, in rank order.</summary>
    public double[] Gather(double value)
    {
        double[] slots = new double[Size];
        slots[Rank] = value;
        return Sum(slots);
    }

    /// <summary>The array that <paramref name="root"/> passes; what the others pass is ignored.</summary>
    public byte[] Broadcast(byte[] bytes, int root = 0)
    {
        int length = (int)Sum(Rank == root ? bytes.Length : 0L);
        if (Rank != root)
            bytes = new byte[length];
        if (Size > 1 && length > 0)
            ranks.Broadcast(ref bytes, root);
        return bytes;
    }

    /// <summary>Starts swapping buffers of known sizes with ranks that do the same.</summary>
    public PendingExchange BeginExchange(int[] neighbours, byte[][] outgoing, byte[][] incoming)
    {
        var requests = new Request[2 * neighbours.Length];
        for (int k = 0; k < neighbours.Length; k++)
        {
            requests[2 * k] = ranks.ImmediateReceive(neighbours[k], ExchangeTag, incoming[k]);
            requests[2 * k + 1] = ranks.ImmediateSend(outgoing[k], neighbours[k], ExchangeTag);
            Traffic.Messages++;
            Traffic.Bytes += outgoing[k].Length;
        }
        return new PendingExchange(requests);
    }

    /// <summary>Swaps messages of any size with ranks that list this one in turn. Only they need call it.</summary>
    public byte[][] Exchange(int[] neighbours, byte[][] outgoing)
    {
        byte[][] sizes = Array.ConvertAll(neighbours, _ => new byte[sizeof(int)]);
        BeginExchange(neighbours, Array.ConvertAll(outgoing, message => BitConverter.GetBytes(message.Length)), sizes)
            .Wait();
        byte[][] incoming = Array.ConvertAll(sizes, size => new byte[BitConverter.ToInt32(size)]);
        BeginExchange(neighbours, outgoing, incoming).Wait();
        return incoming;
    }

    /// <summary>
    /// Delivers at most one message to each rank, which need not expect it. They arrive in the order of their senders.
    /// </summary>
    public Message[] Deliver(Message[] outgoing)
    {
        int[] targets = Array.ConvertAll(outgoing, message => message.Rank);
        int tag = DeliveryTag + _deliveries++ % 2;
        int[] senders = Size == 1 ? targets : Adapter.FindSenders(HandleOf(ranks), tag, targets);
        int[] partners = [.. targets.Union(senders).Where(rank => rank != Rank).Order()];
        Message[] sorted = [.. outgoing];
        Array.Sort(targets, sorted);
        byte[] To(int rank) => Array.BinarySearch(targets, rank) is >= 0 and int place ? sorted[place].Bytes : [];
        byte[][] received = Exchange(partners, Array.ConvertAll(partners, To));
        byte[] From(int rank) => rank == Rank ? To(rank) : received[Array.BinarySearch(partners, rank)];
        return [.. senders.Order().Select(rank => new Message(rank, From(rank)))];
    }

    /// <summary>Frees what <see cref="Split"/> made; MPI.NET's finalizer would do it on the wrong thread.</summary>
    public void Dispose()
    {
        foreach (Comm part in _leaders.Values)
            part.Dispose();
        if (parent is not null)
            ranks.Dispose();
    }

    private double[] Reduce(double[] values, ReductionOperation<double> operation)
    {
        if (Size == 1 || values.Length == 0)
            return values;
        Traffic.Reductions++;
        return ranks.Allreduce(values, operation);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "comm")]
    private static extern ref int HandleOf(Communicator communicator);
}

/// <param name="Cores">That the ranks on this machine may run on.</param>
internal sealed record Machine(int Ranks, int Cores);

/// <summary>What this rank has sent so far, outside PETSc and MUMPS.</summary>
internal sealed class Traffic
{
    public long Messages { get; set; }

    public long Bytes { get; set; }

    public long Reductions { get; set; }
}

/// <param name="Rank">Where it is going, or where it came from.</param>
internal sealed record Message(int Rank, byte[] Bytes);

internal readonly struct PendingExchange(Request[] requests)
{
    public void Wait()
    {
        foreach (Request request in requests)
            request.Wait();
    }
}
