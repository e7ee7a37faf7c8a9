namespace Stekloff.Fem.Meshes;

/// <summary>The nodes of a curved hexahedron, prism or pyramid, by their places in the unit cube.</summary>
internal sealed class SolidGrid
{
    private const int Absent = -1;

    /// <summary>In steps of the grid. Places are simple fractions, so only rounding leaves one this near.</summary>
    private const double OnNode = 1e-9;

    private readonly RawMesh _mesh;
    private readonly int[] _nodes;

    /// <param name="places">Of the nodes. A second-order cell may lack those inside it and inside its faces.</param>
    public SolidGrid(RawMesh mesh, SolidShape shape, int order, Point3[] places, ReadOnlySpan<int> nodes)
    {
        _mesh = mesh;
        Order = order;
        _nodes = Spans.Filled(Side * Side * Side, Absent);
        for (int k = 0; k < nodes.Length; k++)
            _nodes[IndexOf(places[k])] = nodes[k];
        if (nodes.Length == shape.Corners.Length + shape.Edges.Length)
            Complete(shape);
    }

    public int Order { get; }

    private int Side => Order + 1;

    /// <summary>The node at a place. One is added to the mesh if there is none.</summary>
    public int NodeAt(Point3 place) => Find(place) ?? _mesh.AddPoint(Interpolate(place));

    public Point3 PositionAt(Point3 place) => Find(place) is int node ? _mesh.Point(node) : Interpolate(place);

    private int IndexOf(Point3 place) =>
        (int)(Math.Round(Order * place.X) + Side * (Math.Round(Order * place.Y) + Side * Math.Round(Order * place.Z)));

    private int? Find(Point3 place)
    {
        for (int axis = 0; axis < 3; axis++)
        {
            if (Math.Abs(Order * place[axis] - Math.Round(Order * place[axis])) > OnNode)
                return null;
        }
        return _nodes[IndexOf(place)] is not Absent and int node ? node : null;
    }

    /// <summary>Adds the serendipity element's centres. That of a face depends on the face alone.</summary>
    private void Complete(SolidShape shape)
    {
        int Middle(int from, int to) => NodeAt(0.5 * (shape.Corners[from] + shape.Corners[to]));
        foreach (int[] face in Array.FindAll(shape.Faces, face => face.Length == 4))
        {
            Point3[] corners = shape.Corners.At(face);
            int[] middles = Arrays.Of(face.Length, k => Middle(face[k], face[(k + 1) % face.Length]));
            _nodes[IndexOf(Point3.Mean(corners))] = _mesh.WithCentre([.. corners.Select(NodeAt), .. middles])[^1];
        }
        if (shape != SolidShape.Hexahedron)
            return;

        // At the centre, each corner's basis function is −1/4 and each edge's is 1/4.
        Point3 ofCorners = Point3.Mean(Array.ConvertAll(shape.Corners, PositionAt));
        Point3 ofEdges = Point3.Mean(Array.ConvertAll(shape.Edges, edge => _mesh.Point(Middle(edge[0], edge[1]))));
        _nodes[IndexOf(shape.Centre)] = _mesh.AddPoint(3 * ofEdges - 2 * ofCorners);
    }

    /// <summary>
    /// Newton's forward differences. They serve all three shapes, since with each node a cell has all those nearer
    /// the origin, and on a quadrilateral face they depend on that face's nodes alone.
    /// </summary>
    private Point3 Interpolate(Point3 place)
    {
        Point3[] differences = Array.ConvertAll(_nodes, node => node == Absent ? default : _mesh.Point(node));
        double[] weights = Array.ConvertAll(_nodes, node => node == Absent ? 0.0 : 1.0);
        for (int axis = 0, stride = 1; axis < 3; axis++, stride *= Side)
        {
            for (int pass = 1; pass <= Order; pass++)
            {
                for (int index = _nodes.Length - 1; index >= 0; index--)
                {
                    if (index / stride % Side < pass)
                        continue;
                    differences[index] -= differences[index - stride];
                    weights[index] *= (Order * place[axis] - (pass - 1)) / pass;
                }
            }
        }
        Point3 position = default;
        for (int index = _nodes.Length - 1; index >= 0; index--)
            position += weights[index] * differences[index];
        return position;
    }
}
