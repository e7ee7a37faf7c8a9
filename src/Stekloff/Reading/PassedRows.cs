using System.Runtime.InteropServices;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>Passes a Gmsh file's nodes and straight simplices on in pieces, and keeps none.</summary>
/// <param name="rows">In a full piece.</param>
/// <param name="passElements">Takes their dimension too.</param>
internal sealed class PassedRows(
    Scanner scanner,
    RawMesh mesh,
    int rows,
    Action<ReadOnlySpan<Node>> passNodes,
    Action<int, ReadOnlySpan<Element>> passElements
) : IGmshRows
{
    private readonly List<Node> _nodes = [];
    private readonly List<Element>[] _elements = Arrays.Of(4, _ => new List<Element>());

    /// <summary>The numbers that await their points, as runs, since Gmsh's own are consecutive.</summary>
    private readonly List<(int First, int Last)> _waiting = [];

    /// <summary>Each pair of labels that one element was listed with, and its negative stand-in.</summary>
    private readonly OrderedDictionary<(int Dimension, int Earlier, int Later), int> _unions = [];
    private int _nextRun;
    private int _nodeCount;
    private bool _hasElements;

    public void ExpectNodes(int count)
    {
        // An element may use only the nodes before it, which a directory of them all could not tell.
        if (_hasElements)
            throw new InputException("it lists nodes after elements");
    }

    public void AddNumber(long number)
    {
        int next = Narrow(number);
        if (_waiting.Count > 0 && _waiting[^1].Last == number - 1)
            _waiting[^1] = (_waiting[^1].First, next);
        else
            _waiting.Add((next, next));
    }

    public void AddPoint(double x, double y, double z)
    {
        (int number, int last) = _waiting[_nextRun];
        if (number < last)
            _waiting[_nextRun] = (number + 1, last);
        else if (++_nextRun == _waiting.Count)
        {
            _waiting.Clear();
            _nextRun = 0;
        }
        _nodes.Add(new Node(number, _nodeCount++, new Point3(x, y, z)));
        if (_nodes.Count == rows)
            FlushNodes();
    }

    public void ReadElement(GmshElementType type, int label, long id, int entity, int bytes)
    {
        if (type.Nodes != type.Dimension + 1)
            throw new InputException("only straight triangles and tetrahedra are read in parts");
        _hasElements = true;
        var element = new Element { Label = label };
        for (int v = 0; v < type.Nodes; v++)
            element.Nodes[v] = Narrow(scanner.Integer(bytes));

        // Format 2.2 repeats an element at once for each further group that it is in.
        List<Element> piece = _elements[type.Dimension];
        if (piece is [.., Element last] && ((ReadOnlySpan<int>)last.Nodes).SequenceEqual(element.Nodes))
        {
            piece[^1] = last with { Label = StandIn(type.Dimension, last.Label, label) };
            return;
        }
        if (piece.Count == rows)
            FlushElements(type.Dimension);
        if (type.Dimension > 0)
            element.Order = mesh.Simplices(type.Dimension).PassedOn++;
        piece.Add(element);
    }

    /// <summary>Passes on the last pieces.</summary>
    /// <returns>
    /// At ~s, the label that the stand-in s means. A whole mesh numbers such unions after all the file's own labels.
    /// </returns>
    public int[] Finish()
    {
        FlushNodes();
        for (int dimension = 0; dimension < _elements.Length; dimension++)
            FlushElements(dimension);
        List<int> labels = [];
        foreach ((int dimension, int earlier, int later) in _unions.Keys)
            labels.Add(mesh.Simplices(dimension).Tags.Union(earlier < 0 ? labels[~earlier] : earlier, later));
        return [.. labels];
    }

    private int StandIn(int dimension, int earlier, int later)
    {
        if (earlier == later)
            return later;
        _unions.TryAdd((dimension, earlier, later), ~_unions.Count);
        return _unions[(dimension, earlier, later)];
    }

    private static int Narrow(long number) =>
        number == (int)number ? (int)number : throw new InputException("its node numbers need more than 32 bits");

    private void FlushNodes()
    {
        passNodes(CollectionsMarshal.AsSpan(_nodes));
        _nodes.Clear();
    }

    private void FlushElements(int dimension)
    {
        if (_elements[dimension].Count > 0)
            passElements(dimension, CollectionsMarshal.AsSpan(_elements[dimension]));
        _elements[dimension].Clear();
    }
}
