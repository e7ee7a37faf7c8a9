using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>A file's nodes, each on the rank that its number names. Every instance method is collective.</summary>
internal sealed class NodeDirectory
{
    private readonly Comm _comm;
    private readonly List<Node> _nodes;
    private readonly Dictionary<int, int> _entries;

    /// <summary>By entry, a rank with a cell at that node, or −1.</summary>
    private readonly int[] _holders;

    /// <summary>Kept between calls of <see cref="Resolve"/>, which spares the collector.</summary>
    private readonly Dictionary<int, int> _met = [];

    public NodeDirectory(Comm comm, List<Node> nodes)
    {
        _comm = comm;
        _nodes = nodes;
        _entries = new Dictionary<int, int>(nodes.Count);
        _holders = Spans.Filled(nodes.Count, -1);
        for (int entry = 0; entry < nodes.Count; entry++)
            _entries[nodes[entry].Number] = entry;
        if (comm.Any(_entries.Count < nodes.Count))
            throw new InputException("it defines a node twice");
    }

    /// <summary>The nodes whose home is this rank.</summary>
    public ReadOnlySpan<Node> Own => CollectionsMarshal.AsSpan(_nodes);

    /// <summary>Scrambled, so that numbers with a regular gap are spread evenly too.</summary>
    public static int HomeOf(int number, Comm comm) => (int)((ulong)Mesh.MixKey(number) % (ulong)comm.Size);

    /// <summary>The nodes of some elements, as those meet them, and each vertex's place among the nodes.</summary>
    public (Node[] Nodes, int[] Vertices) Resolve(Element[] elements, int corners)
    {
        _met.Clear();
        int[] vertices = new int[elements.Length * corners];
        for (int slot = 0; slot < vertices.Length; slot++)
        {
            int number = elements[slot / corners].Nodes[slot % corners];
            ref int vertex = ref CollectionsMarshal.GetValueRefOrAddDefault(_met, number, out bool isKnown);
            if (!isKnown)
                vertex = _met.Count - 1;
            vertices[slot] = vertex;
        }
        int[] numbers = new int[_met.Count];
        foreach ((int number, int vertex) in _met)
            numbers[vertex] = number;
        return (Ask(numbers, (entry, _) => _nodes[entry]), vertices);
    }

    /// <summary>Notes that this rank has cells at some nodes.</summary>
    public void Claim(Node[] nodes) =>
        Ask(Array.ConvertAll(nodes, node => node.Number), (entry, asker) => _holders[entry] = asker);

    /// <summary>For each node, one of the ranks that claimed it, or −1. All who ask are told the same.</summary>
    public int[] Holders(Node[] nodes) =>
        Ask(Array.ConvertAll(nodes, node => node.Number), (entry, _) => _holders[entry]);

    /// <param name="answer">For an entry and the rank that asks.</param>
    private T[] Ask<T>(int[] numbers, Func<int, int, T> answer)
        where T : unmanaged
    {
        bool isMissing = false;
        Message Reply(Message question)
        {
            Span<int> asked = Bytes.As<int>(question.Bytes);
            byte[] reply = new byte[asked.Length * Unsafe.SizeOf<T>()];
            for (int i = 0; i < asked.Length; i++)
            {
                if (_entries.TryGetValue(asked[i], out int entry))
                    Bytes.As<T>(reply)[i] = answer(entry, question.Rank);
                else
                    isMissing = true;
            }
            return new Message(question.Rank, reply);
        }
        Message[] questions = _comm.Deliver(Collectives.Address<int>(_comm, numbers, number => HomeOf(number, _comm)));
        byte[][] replies = new byte[_comm.Size][];
        foreach (Message reply in _comm.Deliver(Array.ConvertAll(questions, Reply)))
            replies[reply.Rank] = reply.Bytes;
        if (_comm.Any(isMissing))
            throw new InputException("it uses a node that it does not define");

        int[] next = new int[_comm.Size];
        return Array.ConvertAll(numbers, number =>
        {
            int home = HomeOf(number, _comm);
            return Bytes.As<T>(replies[home])[next[home]++];
        });
    }
}
