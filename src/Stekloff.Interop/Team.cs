using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>
/// Consecutive ranks that hand their rows of a matrix to the first of them, which keeps the global numbers as they are.
/// A small system spread over many ranks would spend its time on their messages. Every method is collective.
/// </summary>
internal sealed unsafe class Team
{
    /// <summary>The fewest that are worth a rank of their own, in a planar mesh.</summary>
    private const int PlanarRowsPerLeader = 16_000;

    /// <summary>A solid mesh has more work for each row.</summary>
    private const int SolidRowsPerLeader = 4_000;

    private readonly Comm _comm;
    private readonly int[] _partners;

    /// <summary>On the leader, each member's rows, its own first.</summary>
    private readonly int[] _rows;

    public Team(Comm comm, int ownedRows, long allRows, bool isPlanar)
    {
        int stride = SizeFor(comm.Size, allRows, isPlanar);
        _comm = comm;
        OwnRows = ownedRows;
        AllRows = allRows;
        IsAlone = stride == 1;
        Leaders = IsAlone ? comm : comm.Leaders(stride);
        _partners = Leaders is null
            ? [comm.Rank / stride * stride]
            : [.. Enumerable.Range(comm.Rank + 1, Math.Min(stride, comm.Size - comm.Rank) - 1)];
        _rows = Array.ConvertAll(Collect(BitConverter.GetBytes(ownedRows)), bytes => BitConverter.ToInt32(bytes));
        Rows = _rows.Sum();
    }

    /// <summary>The ranks that hold rows, or null on the others.</summary>
    public Comm? Leaders { get; }

    public int OwnRows { get; }

    /// <summary>The whole team's, on its leader.</summary>
    public int Rows { get; }

    public long AllRows { get; }

    /// <summary>Whether every rank keeps its own rows.</summary>
    public bool IsAlone { get; }

    /// <summary>How many ranks make a team: the least power of two that gives its leader enough rows.</summary>
    public static int SizeFor(int ranks, long allRows, bool isPlanar)
    {
        int enough = isPlanar ? PlanarRowsPerLeader : SolidRowsPerLeader;
        int size = 1;
        while (size < ranks && (double)allRows / ranks * size < enough)
            size *= 2;
        return size;
    }

    /// <summary>On the leader, each member's message, its own first. Elsewhere none.</summary>
    public byte[][] Collect(byte[] message)
    {
        byte[][] received = _comm.Exchange(_partners, Array.ConvertAll(_partners, _ => Leaders is null ? message : []));
        return Leaders is null ? [] : [message, .. received];
    }

    /// <summary>A number that the leaders agree on, for all ranks.</summary>
    public long Announce(long value) => IsAlone ? value : (long)_comm.Max(Leaders is null ? double.MinValue : value);

    /// <summary>Storage on the leader for the team's rows of some columns, or null where a rank's own serves.</summary>
    public NativeBuffer? Room(int columns, int doublesEach) =>
        IsAlone ? null : new((long)Rows * columns * doublesEach * sizeof(double));

    /// <summary>
    /// Gives the place of the team's rows of some columns, after copying them to the room if there is one.
    /// </summary>
    public double* Gather(double* own, int columns, int doublesEach, NativeBuffer? room)
    {
        if (room is null)
            return own;
        byte[][] parts = Collect(
            MemoryMarshal.AsBytes(new Span<double>(own, OwnRows * columns * doublesEach)).ToArray()
        );
        Interleave(parts, columns, room, toRoom: true);
        return (double*)room.Pointer;
    }

    /// <summary>The inverse of <see cref="Gather"/>.</summary>
    public void Scatter(NativeBuffer? room, int columns, int doublesEach, double* own)
    {
        if (room is null)
            return;
        byte[] Blank(int rows) => new byte[rows * columns * doublesEach * sizeof(double)];
        byte[][] parts = Array.ConvertAll(_rows, Blank);
        byte[][] nothing = Array.ConvertAll(_partners, _ => Array.Empty<byte>());
        Interleave(parts, columns, room, toRoom: false);
        byte[] mine = Leaders is null ? Blank(OwnRows) : parts[0];
        _comm
            .BeginExchange(_partners, Leaders is null ? nothing : parts[1..], Leaders is null ? [mine] : nothing)
            .Wait();
        mine.CopyTo(new Span<byte>(own, mine.Length));
    }

    private static void Interleave(byte[][] parts, int columns, NativeBuffer room, bool toRoom)
    {
        byte* next = (byte*)room.Pointer;
        for (int column = 0; column < columns; column++)
        {
            foreach (byte[] part in parts)
            {
                int length = part.Length / columns;
                Span<byte> own = part.AsSpan(column * length, length);
                Span<byte> joined = new(next, length);
                if (toRoom)
                    own.CopyTo(joined);
                else
                    joined.CopyTo(own);
                next += length;
            }
        }
    }
}
