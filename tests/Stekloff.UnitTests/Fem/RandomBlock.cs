using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem;

/// <summary>
/// A Gmsh file of the cube (0, 3)³, in a random mix of all kinds of cell, with its inner vertices shaken and its nodes
/// numbered at random. The layer z &lt; 1 is region 2, the rest is region 1, and the side x = 0 is boundary 7.
/// </summary>
internal sealed class RandomBlock
{
    public const int Side = 3;

    /// <summary>Of an inner vertex, along each axis. It warps the faces, and leaves every cell valid.</summary>
    private const double MostShift = 0.12;

    private readonly Random _random;
    private readonly bool _isCurved;
    private readonly bool _isComplete;
    private readonly List<Point3> _points = [];
    private readonly List<Element> _elements = [];

    /// <summary>By axis and column: which diagonal any triangles across that axis have.</summary>
    private readonly bool[] _rises;

    /// <param name="isCurved">Whether its cells are of second order, with each z multiplied by 1 + x/3.</param>
    public RandomBlock(int seed, bool isCurved)
    {
        _random = new Random(seed);
        _isCurved = isCurved;
        _isComplete = Toss();
        _rises = Arrays.Of(3 * Side * Side, _ => Toss());
        foreach (Point3 place in Grid(Side + 1))
        {
            double Shift() => MostShift * (2 * _random.NextDouble() - 1);
            bool isInner = Indices.All(3, axis => place[axis] is > 0 and < Side);
            _points.Add(isInner ? place + new Point3(Shift(), Shift(), Shift()) : place);
        }
        foreach (Point3 origin in Grid(Side))
            Fill(origin);
    }

    public string Text()
    {
        int[] order = Indices.UpTo(_points.Count);
        _random.Shuffle(order);
        Point3 Bent(Point3 point) => _isCurved ? point with { Z = point.Z * (1 + point.X / Side) } : point;
        string Node(int node) => $"{node + 1} {Bent(_points[node]).X:R} {_points[node].Y:R} {Bent(_points[node]).Z:R}";
        string Row(Element element, int id) =>
            $"{id + 1} {element.Type} 2 {element.Tag} 1 {string.Join(' ', element.Nodes.Select(node => node + 1))}";
        return SampleMeshes.Msh(string.Join('|', order.Select(Node)), string.Join('|', _elements.Select(Row)));
    }

    private static Point3[] Grid(int side) =>
        Arrays.Of(side * side * side, k => new Point3(k % side, k / side % side, k / (side * side)));

    private static int Vertex(Point3 place) => (int)(place.X + (Side + 1) * (place.Y + (Side + 1) * place.Z));

    private bool Toss() => _random.Next(2) == 0;

    private void Fill(Point3 origin)
    {
        int tag = origin.Z == 0 ? 2 : 1;
        if (origin.X == 0)
            _elements.Add(new Element(3, 7, Face(origin, axis: 0, level: 0)));
        int axis = _random.Next(3);
        int[] low = Face(origin, axis, 0);
        int[] high = Face(origin, axis, 1);
        if (Toss())
            (low, high) = (high, low);
        switch (_random.Next(3))
        {
            case 0:
                AddSolid(SolidShape.Hexahedron, tag, [.. low, .. high]);
                break;
            case 1:
                foreach (int[] half in SolidShape.Lists("012 230"))
                    AddPrism(tag, low.At(half), high.At(half));
                break;
            default:
                int centre = Between([.. low, .. high]);
                for (int face = 0; face < 6; face++)
                    AddPyramid(tag, Face(origin, face / 2, face % 2), centre);
                break;
        }
    }

    /// <summary>Its corners, from one end of its column's diagonal.</summary>
    private int[] Face(Point3 origin, int axis, int level)
    {
        Point3 Along(int turn) => SolidShape.Prism.Corners[1 + (axis + turn) % 3];
        Point3 start = origin + level * Along(0);
        Point3[] corners = [start, start + Along(1), start + Along(1) + Along(2), start + Along(2)];
        bool rises = _rises[(int)(axis + 3 * (origin.Dot(Along(1)) + Side * origin.Dot(Along(2))))];
        return Arrays.Of(4, k => Vertex(corners[(k + (rises ? 0 : 1)) % 4]));
    }

    private void AddPrism(int tag, int[] low, int[] high)
    {
        if (Toss())
            AddSolid(SolidShape.Prism, tag, [.. low, .. high]);
        else
            AddSolid(SolidShape.Hexahedron, tag, [.. low, low[2], .. high, high[2]]);
    }

    private void AddPyramid(int tag, int[] foot, int apex)
    {
        int kind = _random.Next(5);
        if (kind == 0)
            AddSolid(SolidShape.Pyramid, tag, [.. foot, apex]);
        if (kind == 1)
            AddSolid(SolidShape.Hexahedron, tag, [.. foot, apex, apex, apex, apex]);
        foreach (int[] half in kind > 1 ? SolidShape.Lists("012 230") : [])
        {
            int[] corners = [.. foot.At(half), apex];
            int[] Middles() => Array.ConvertAll(NodeOrder.Gmsh.TetrahedronEdges, edge => Between(corners.At(edge)));
            if (kind == 2)
                _elements.Add(new Element(_isCurved ? 11 : 4, tag, _isCurved ? [.. corners, .. Middles()] : corners));
            else if (kind == 3)
                AddSolid(SolidShape.Prism, tag, [.. corners, apex, apex]);
            else
                AddSolid(SolidShape.Hexahedron, tag, [.. corners[..3], corners[2], apex, apex, apex, apex]);
        }
    }

    private void AddSolid(SolidShape shape, int tag, int[] corners)
    {
        // Gmsh numbers the straight, the complete and the incomplete types in the same order.
        int place = Array.IndexOf([SolidShape.Hexahedron, SolidShape.Prism, SolidShape.Pyramid], shape);
        if (!_isCurved)
        {
            _elements.Add(new Element(5 + place, tag, corners));
            return;
        }
        List<int[]> parts = [.. shape.Edges];
        if (_isComplete)
            parts.AddRange(shape.Faces.Where(face => face.Length == 4));
        if (_isComplete && shape == SolidShape.Hexahedron)
            parts.Add(Indices.UpTo(corners.Length));
        int[] nodes = [.. corners, .. parts.Select(part => Between(corners.At(part)))];
        _elements.Add(new Element((_isComplete ? 12 : 17) + place, tag, nodes));
    }

    private int Between(int[] vertices)
    {
        _points.Add(Point3.Mean(Array.ConvertAll(vertices, vertex => _points[vertex])));
        return _points.Count - 1;
    }

    private sealed record Element(int Type, int Tag, int[] Nodes);
}
