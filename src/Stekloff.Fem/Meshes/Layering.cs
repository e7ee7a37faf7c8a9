namespace Stekloff.Fem.Meshes;

/// <summary>
/// Cuts the tetrahedra at some vertices into layers. Each mesh edge that leaves such a vertex for an ordinary one is
/// cut at given shares of its length. Where the vertices form a line, the layers run along it, so their cells are long
/// in that direction and thin across it. No other cell has to be cut for conformity.
/// </summary>
internal sealed class Layering
{
    private const int Corners = 4;

    /// <summary>The bits of <see cref="Node.Planes"/> that follow those of the cell's four sides.</summary>
    private const int OuterCut = 1 << Corners;
    private const int InnerCut = 2 << Corners;

    private readonly Mesh _mesh;
    private readonly double[]?[] _shares;
    private readonly List<double> _coordinates;
    private readonly List<long> _keys;
    private readonly Dictionary<long, int> _cutVertices = [];
    private readonly List<int> _cells = [];
    private readonly List<int> _parents = [];
    private readonly List<int> _shapeOfCell = [];
    private readonly List<double[][]> _shapes = [.. Lineage.Same(Corners - 1).Shapes];

    private Layering(Mesh mesh, double[]?[] shares)
    {
        _mesh = mesh;
        _shares = shares;
        _coordinates = [.. mesh.Curvature?.StraightCoordinates ?? mesh.Coordinates];
        _keys = [.. mesh.Keys];
    }

    /// <summary>
    /// The old vertices keep their numbers. The result does not depend on how the mesh is partitioned.
    /// </summary>
    /// <param name="shares">
    /// By vertex: where its edges are cut, from the outermost cut inwards. Null for an ordinary vertex.
    /// </param>
    public static (Mesh Mesh, Lineage Lineage) Apply(Mesh mesh, double[]?[] shares)
    {
        var layering = new Layering(mesh, shares);
        for (int cell = 0; cell < mesh.CellCount; cell++)
            layering.Cut(cell);
        var lineage = new Lineage([.. layering._shapes], [.. layering._parents], [.. layering._shapeOfCell]);
        return (lineage.Refine(mesh, [.. layering._coordinates], [.. layering._keys], [.. layering._cells]), lineage);
    }

    /// <summary>
    /// Splits a convex polytope into simplices, as cones from its first node over the sides that lack it. Two polytopes
    /// that list their nodes in the same order split a common side alike.
    /// </summary>
    private static List<Node[]> Triangulate(Node[] nodes, int dimension)
    {
        if (nodes.Length == dimension + 1)
            return [nodes];
        List<Node[]> sides = [];
        for (int plane = 1; plane <= InnerCut; plane <<= 1)
        {
            Node[] side = Array.FindAll(nodes, node => (node.Planes & plane) != 0);
            if (side.Length >= dimension && side[0] != nodes[0] && !sides.Exists(side.SequenceEqual))
                sides.Add(side);
        }
        List<Node[]> simplices = [];
        foreach (Node[] side in sides)
            Triangulate(side, dimension - 1).ForEach(simplex => simplices.Add([nodes[0], .. simplex]));
        return simplices;
    }

    private void Cut(int cell)
    {
        int[] vertices = [.. _mesh.Cell(cell)];
        int[] singular = Indices.Where(Corners, v => _shares[vertices[v]] is not null);
        int[] ordinary = Indices.Where(Corners, v => _shares[vertices[v]] is null);
        int cuts = ordinary.Length == 0 ? 0 : vertices.Max(vertex => _shares[vertex]?.Length ?? 0);
        if (cuts == 0)
        {
            AddCell(cell, vertices, shape: 0);
            return;
        }
        for (int layer = 0; layer <= cuts; layer++)
        {
            var nodes = new Dictionary<int, Node>();
            foreach (int from in singular)
            {
                foreach (int to in ordinary)
                {
                    Include(nodes, NodeAt(vertices, from, to, layer), OuterCut);
                    Include(nodes, NodeAt(vertices, from, to, layer + 1), InnerCut);
                }
            }

            // Cones from inner nodes would include slivers, with no short edge across the layer.
            Node[] ordered = [.. nodes.Values.OrderBy(node => node.Depth).ThenBy(node => _keys[node.Vertex])];
            foreach (Node[] simplex in Triangulate(ordered, Corners - 1))
            {
                AddCell(cell, Array.ConvertAll(simplex, node => node.Vertex), _shapes.Count);
                _shapes.Add(Array.ConvertAll(simplex, node => node.Barycentric));
            }
        }

        static void Include(Dictionary<int, Node> nodes, Node node, int cut) =>
            nodes[node.Vertex] = node with { Planes = nodes.GetValueOrDefault(node.Vertex, node).Planes | cut };
    }

    /// <summary>A cut of the edge between two of a cell's corners. Cut 0 is its ordinary end.</summary>
    private Node NodeAt(int[] vertices, int from, int to, int depth)
    {
        double[] shares = _shares[vertices[from]]!;
        double[] barycentric = new double[Corners];
        int vertex;
        if (depth == 0)
        {
            vertex = vertices[to];
            barycentric[to] = 1;
        }
        else if (depth > shares.Length)
        {
            vertex = vertices[from];
            depth = int.MaxValue;
        }
        else
        {
            vertex = CutVertex(vertices[from], vertices[to], depth);
            barycentric[to] = shares[depth - 1];
        }
        barycentric[from] = 1 - barycentric[to];
        int sides = Indices.Where(Corners, v => barycentric[v] == 0).Sum(side => 1 << side);
        return new Node(vertex, depth, barycentric, sides);
    }

    private int CutVertex(int from, int to, int depth)
    {
        long key = Mesh.MixKey(Mesh.MixKey(_keys[from] + depth) + _keys[to]);
        if (_cutVertices.TryGetValue(key, out int known))
            return known;
        for (int axis = 0; axis < _mesh.Dimension; axis++)
        {
            double start = _coordinates[from * _mesh.Dimension + axis];
            _coordinates.Add(start + _shares[from]![depth - 1] * (_coordinates[to * _mesh.Dimension + axis] - start));
        }
        _keys.Add(key);
        return _cutVertices[key] = _keys.Count - 1;
    }

    private void AddCell(int parent, int[] vertices, int shape)
    {
        _cells.AddRange(vertices);
        _parents.Add(parent);
        _shapeOfCell.Add(shape);
    }

    /// <summary>A corner of one layer of one cell.</summary>
    /// <param name="Depth">The number of its cut, which is the same in every cell that has it.</param>
    /// <param name="Planes">A bit for each side of the cell, and each of the layer's cuts, that it lies in.</param>
    private sealed record Node(int Vertex, int Depth, double[] Barycentric, int Planes);
}
