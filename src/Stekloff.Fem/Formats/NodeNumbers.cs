namespace Stekloff.Fem.Formats;

/// <summary>From a file's node numbers, which may have gaps and any order, to places in the list of points.</summary>
internal sealed class NodeNumbers(Scanner scanner)
{
    /// <summary>Numbers up to this many times the count are indexed, which is quicker than hashing.</summary>
    private const long RoomPerNode = 2;

    /// <summary>So that a tiny mesh is indexed too.</summary>
    private const int SpareRoom = 16;

    private readonly Dictionary<long, int> _scattered = [];

    /// <summary>Place + 1, for the numbers small enough to index.</summary>
    private int[] _dense = [];

    /// <summary>The file being read, which for some formats changes between nodes and elements.</summary>
    public Scanner Scanner { get; set; } = scanner;

    public int Count { get; private set; }

    /// <summary>Makes room for nodes whose count has been checked against the file's size.</summary>
    public void Expect(int count)
    {
        if (Count == 0)
            _dense = new int[Math.Min(RoomPerNode * count + SpareRoom, Array.MaxLength)];
    }

    public void Add(long number)
    {
        if (Find(number) >= 0)
            throw Scanner.Error($"node {number} is defined twice. Renumber the nodes.");
        if ((ulong)number < (ulong)_dense.Length)
            _dense[number] = ++Count;
        else
            _scattered[number] = Count++;
    }

    /// <summary>Reads node numbers as places.</summary>
    public void Read(Span<int> places, int bytes = sizeof(int))
    {
        foreach (ref int place in places)
        {
            long number = Scanner.Integer(bytes);
            place = Find(number);
            if (place < 0)
                throw Scanner.Error(
                    $"an element uses node {number}, which the file does not define. Save the mesh again."
                );
        }
    }

    private int Find(long number) =>
        (ulong)number < (ulong)_dense.Length ? _dense[number] - 1 : _scattered.GetValueOrDefault(number, -1);
}
