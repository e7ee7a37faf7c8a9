using Stekloff.Distribution;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>
/// Deals a Gmsh file out while the first rank reads it through a window. Nodes go to their homes, and pieces of the
/// lists of elements go to the ranks in turn.
/// </summary>
internal sealed class GmshDealer
{
    /// <summary>Longer pieces save few messages, and shorter ones keep the buffers in the cache.</summary>
    private const int MostRows = 1 << 15;

    /// <summary>With about this many pieces each, one more hardly unbalances the ranks.</summary>
    private const int PiecesPerRank = 8;

    /// <summary>About what a file spends on an element and its share of the nodes.</summary>
    private const int BytesPerElement = 40;

    /// <summary>The window is this fraction of the file, so that half of it holds any row that Gmsh writes.</summary>
    private const int WindowsPerFile = 64;

    private const int LeastWindowBytes = 1 << 10;

    /// <summary>What a round deals: elements are named by their dimension.</summary>
    private const int NodeRound = 4;

    private const int NoMoreRounds = -1;

    private readonly Comm _comm;
    private readonly List<Node> _nodes = [];
    private readonly List<Element[]>[] _pieces = Arrays.Of(NodeRound, _ => new List<Element[]>());
    private readonly int[] _turns = new int[NodeRound];

    /// <summary>See <see cref="PassedRows.Finish"/>.</summary>
    private int[] _unions = [];

    private GmshDealer(Comm comm) => _comm = comm;

    /// <summary>Collective.</summary>
    public static Listing Deal(Comm comm, string path)
    {
        var dealer = new GmshDealer(comm);
        RawMesh? raw = comm.Together(() => comm.IsRoot ? dealer.Lead(path) : dealer.Follow());
        dealer.ReplaceStandIns();
        return new Listing(Heading.Broadcast(comm, raw), dealer._nodes, dealer._pieces);
    }

    /// <summary>However this ends, the other ranks stop listening.</summary>
    private RawMesh Lead(string path)
    {
        RawMesh? raw = null;
        string obstacle = "it is laid out in an unusual way";
        try
        {
            raw = Read(path);
        }
        catch (InputException error)
        {
            obstacle = error.Message;
        }
        catch (Exception error) when (error is MeshException or IOException or UnauthorizedAccessException) { }
        _comm.Max(NoMoreRounds);
        return raw ?? throw new InputException(obstacle);
    }

    private RawMesh? Follow()
    {
        for (int kind; (kind = (int)_comm.Max(NoMoreRounds)) != NoMoreRounds;)
            Keep(kind, _comm.Deliver([]));
        return null;
    }

    private RawMesh Read(string path)
    {
        using FileStream file = File.OpenRead(path);
        var scanner = new Scanner(file, (int)Math.Max(LeastWindowBytes, file.Length / WindowsPerFile), path);
        if (!scanner.StartsWith("$MeshFormat"u8))
            throw new InputException("only files as Gmsh writes them are read in parts");

        int rows = (int)Math.Clamp(file.Length / BytesPerElement / PiecesPerRank / _comm.Size, 1, MostRows);
        PassedRows? passed = null;
        RawMesh raw = new GmshReader(scanner, mesh => passed = new(scanner, mesh, rows, Pass, Pass)).Read();
        _unions = passed!.Finish();
        MeshBuilder.CheckForMissingParts(raw);
        return raw;
    }

    private void ReplaceStandIns()
    {
        int[] labels = _comm.GatherAll(_unions);
        foreach (Element[] piece in _pieces.SelectMany(pieces => pieces))
        {
            foreach (ref Element element in piece.AsSpan())
                element.Label = element.Label < 0 ? labels[~element.Label] : element.Label;
        }
    }

    private void Pass(ReadOnlySpan<Node> nodes) =>
        Round(NodeRound, Collectives.Address(_comm, nodes, node => NodeDirectory.HomeOf(node.Number, _comm)));

    private void Pass(int dimension, ReadOnlySpan<Element> piece) =>
        Round(dimension, [new Message(++_turns[dimension] % _comm.Size, Bytes.Of(piece))]);

    private void Round(int kind, Message[] outgoing)
    {
        _comm.Max(kind);
        Keep(kind, _comm.Deliver(outgoing));
    }

    private void Keep(int kind, Message[] arrived)
    {
        foreach (Message message in arrived)
        {
            if (kind == NodeRound)
                _nodes.AddRange(Bytes.As<Node>(message.Bytes));
            else
                _pieces[kind].Add(Bytes.As<Element>(message.Bytes).ToArray());
        }
    }
}
