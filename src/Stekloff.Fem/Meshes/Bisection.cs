using System.Runtime.InteropServices;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// A mesh, or one rank's part of it, while its cells are cut in two. A cell is always cut through its longest edge, as
/// in Rivara, "Mesh refinement processes based on the generalized bisection of simplices". Ties go by the vertex keys,
/// so cells agree on how to cut a common face, and the result does not depend on the order of the cuts.
/// </summary>
internal sealed class Bisection
{
    /// <summary>
    /// Of its distance from the origin, the narrowest cell worth cutting. Its edges keep some four digits.
    /// </summary>
    private const double FinestShare = 1e-12;

    /// <summary>At the origin no digits are lost, but powers of the width must stay far from underflow.</summary>
    private const double FinestAtOrigin = 1e-40;

    private const int MostCorners = 4;

    private readonly Mesh _start;
    private readonly int _corners;
    private readonly List<double> _coordinates;
    private readonly List<long> _keys;
    private readonly List<bool> _onBorder;

    /// <summary>Whether a vertex may end a cut edge. It spares most cells a search for one.</summary>
    private readonly List<bool> _nearCut;
    private readonly List<int> _cells;
    private readonly List<int> _parents;
    private readonly List<int> _shapeOfCell;

    /// <summary>Links the cells so that children take their parent's place.</summary>
    private readonly List<int> _next;
    private readonly List<double[][]> _shapes;
    private readonly Dictionary<int, int> _halves = [];

    /// <summary>The vertex in each cut edge, by its key; −1 while only another rank has made it.</summary>
    private readonly Dictionary<long, int> _middles = [];

    /// <param name="onBorder">The vertices that other ranks hold too.</param>
    public Bisection(Mesh mesh, bool[] onBorder)
    {
        _start = mesh;
        _corners = mesh.Corners;
        _coordinates = [.. mesh.Curvature?.StraightCoordinates ?? mesh.Coordinates];
        _keys = [.. mesh.Keys];
        _onBorder = [.. onBorder];
        _nearCut = [.. onBorder];
        _cells = [.. mesh.Cells];
        _parents = [.. Indices.UpTo(mesh.CellCount)];
        _shapeOfCell = [.. new int[mesh.CellCount]];
        _next = [.. Indices.UpTo(mesh.CellCount + 1).AsSpan(1)];
        if (mesh.CellCount > 0)
            _next[^1] = -1;
        _shapes = [.. Lineage.Same(mesh.Dimension).Shapes];
    }

    public int CellCount => _parents.Count;

    public int VertexCount => _keys.Count;

    /// <summary>The keys of the new vertices that other ranks may need too, in the order they were made.</summary>
    public List<long> BorderCuts { get; } = [];

    /// <summary>Cells this narrow are cut only for conformity.</summary>
    public double Narrowest { get; set; } = FinestAtOrigin;

    /// <summary>Hears of each cut: the cell that became one half, the new cell, and the ends of the edge.</summary>
    public Action<int, int, int, int>? OnCut { get; set; }

    public ReadOnlySpan<int> Cell(int cell) => CollectionsMarshal.AsSpan(_cells).Slice(cell * _corners, _corners);

    public int Label(int cell) => _start.Labels[_parents[cell]];

    /// <summary>A vertex before any curvature is applied.</summary>
    public ReadOnlySpan<double> Point(int vertex) =>
        CollectionsMarshal.AsSpan(_coordinates).Slice(vertex * _start.Dimension, _start.Dimension);

    public double Diameter(int cell)
    {
        (int first, int second) = LongestEdge(cell);
        return Spans.Distance(Point(Cell(cell)[first]), Point(Cell(cell)[second]));
    }

    /// <summary>False once a cell is so small that its coordinates have few digits left.</summary>
    public bool CanCut(int cell)
    {
        ReadOnlySpan<double> corner = Point(Cell(cell)[0]);
        return Diameter(cell) > FinestShare * Math.Sqrt(Spans.Dot(corner, corner)) + Narrowest;
    }

    public void Cut(int cell)
    {
        (int first, int second) = LongestEdge(cell);
        Cut(cell, first, second);
    }

    /// <summary>
    /// Cuts every edge that passes a test, the longest first, in all the cells around it. That keeps the mesh
    /// conforming if the test depends only on the edge.
    /// </summary>
    public void CutEdges(Func<int, int, bool> isChosen)
    {
        for (int cell = 0; cell < CellCount; cell++)
        {
            while (LongestEdge(cell, isChosen) is (int first, int second) && first != second)
                Cut(cell, first, second);
        }
    }

    /// <summary>Notes the edges that another rank has cut.</summary>
    public void Learn(ReadOnlySpan<long> middles)
    {
        foreach (long key in middles)
            _middles.TryAdd(key, -1);
    }

    /// <summary>Cuts cells until none has a cut edge.</summary>
    public void Close()
    {
        int before;
        do
        {
            before = CellCount;
            for (int cell = 0; cell < CellCount; cell++)
            {
                while (HasCutEdge(cell))
                    Cut(cell);
            }
        } while (CellCount != before);
    }

    /// <summary>The refined mesh. The old vertices keep their numbers.</summary>
    public (Mesh Mesh, Lineage Lineage) Finish()
    {
        int[] order = new int[CellCount];
        for (int place = 1; place < order.Length; place++)
            order[place] = _next[order[place - 1]];
        int[] parents = _parents.ToArray().At(order);
        var lineage = new Lineage([.. _shapes], parents, _shapeOfCell.ToArray().At(order));
        int[] cells = Spans.Rows([.. _cells], _corners, order);
        return (lineage.Refine(_start, [.. _coordinates], [.. _keys], cells), lineage);
    }

    private void Cut(int cell, int first, int second)
    {
        int from = Cell(cell)[first];
        int to = Cell(cell)[second];
        int middle = Middle(from, to);
        int other = CellCount;
        int shape = _shapeOfCell[cell];
        for (int v = 0; v < _corners; v++)
            _cells.Add(v == first ? middle : _cells[cell * _corners + v]);
        _cells[cell * _corners + second] = middle;
        _parents.Add(_parents[cell]);
        _shapeOfCell.Add(Half(shape, first, second));
        _shapeOfCell[cell] = Half(shape, second, first);
        _next.Add(_next[cell]);
        _next[cell] = other;
        OnCut?.Invoke(cell, other, from, to);
    }

    private long MiddleKey(int from, int to) => Mesh.MixKey(_keys[from] + _keys[to]);

    private bool HasCutEdge(int cell)
    {
        ReadOnlySpan<int> vertices = Cell(cell);
        for (int i = 1; i < vertices.Length; i++)
        {
            if (!_nearCut[vertices[i]])
                continue;
            for (int j = 0; j < i; j++)
            {
                if (_nearCut[vertices[j]] && _middles.ContainsKey(MiddleKey(vertices[i], vertices[j])))
                    return true;
            }
        }
        return false;
    }

    /// <summary>Both ends are the same if the cell has none of the chosen edges.</summary>
    private (int First, int Second) LongestEdge(int cell, Func<int, int, bool>? isChosen = null)
    {
        ReadOnlySpan<int> vertices = Cell(cell);
        int first = 0;
        int second = 0;
        double longest = 0;
        for (int i = 1; i < vertices.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double length = Spans.Distance(Point(vertices[i]), Point(vertices[j]));
                bool winsTie =
                    length == longest
                    && MiddleKey(vertices[i], vertices[j]) > MiddleKey(vertices[first], vertices[second]);
                if ((length > longest || winsTie) && isChosen?.Invoke(vertices[i], vertices[j]) != false)
                {
                    first = j;
                    second = i;
                    longest = length;
                }
            }
        }
        return (first, second);
    }

    private int Middle(int from, int to)
    {
        long key = MiddleKey(from, to);
        if (_middles.TryGetValue(key, out int known) && known >= 0)
            return known;
        for (int axis = 0; axis < _start.Dimension; axis++)
            _coordinates.Add((Point(from)[axis] + Point(to)[axis]) / 2);
        _keys.Add(key);
        _onBorder.Add(_onBorder[from] && _onBorder[to]);
        _nearCut.Add(_onBorder[^1]);
        _nearCut[from] = _nearCut[to] = true;
        if (_onBorder[^1])
            BorderCuts.Add(key);
        return _middles[key] = _keys.Count - 1;
    }

    /// <summary>The shape whose vertex <paramref name="moved"/> has gone halfway to another.</summary>
    private int Half(int shape, int moved, int towards)
    {
        int name = (shape * MostCorners + moved) * MostCorners + towards;
        if (_halves.TryGetValue(name, out int known))
            return known;
        double[][] corners = [.. _shapes[shape]];
        corners[moved] = new double[_corners];
        for (int k = 0; k < _corners; k++)
            corners[moved][k] = (_shapes[shape][moved][k] + corners[towards][k]) / 2;
        _shapes.Add(corners);
        return _halves[name] = _shapes.Count - 1;
    }
}
