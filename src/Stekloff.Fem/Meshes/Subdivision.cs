using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Freudenthal's subdivision of a simplex, each edge into equal parts. However often it is repeated, a triangle's
/// descendants keep its shape and a tetrahedron's fall into three shapes. A cell's children are consecutive.
/// </summary>
internal sealed class Subdivision
{
    private readonly Lattice _lattice;

    public Subdivision(int dimension, int parts)
    {
        _lattice = Lattice.Of(dimension, parts);
        Children = FindChildren(dimension);
    }

    public int Parts => _lattice.Order;

    /// <summary>Each child's vertices, as points of the parent's lattice.</summary>
    public int[][] Children { get; }

    public Lineage Lineage =>
        new(
            Array.ConvertAll(Children, child =>
                Array.ConvertAll(child, point =>
                    Array.ConvertAll(_lattice.Points[point], weight => (double)weight / Parts)
                )
            )
        );

    /// <summary>The fine mesh, given the fine vertex at each lattice point of each cell.</summary>
    public Mesh Apply(Mesh mesh, int[] cellPoints, int vertexCount)
    {
        int[] childPoints = [.. Children.SelectMany(child => child)];
        int[] cells = GC.AllocateUninitializedArray<int>(checked(mesh.CellCount * childPoints.Length));
        for (int cell = 0, slot = 0; cell < mesh.CellCount; cell++)
        {
            ReadOnlySpan<int> points = cellPoints.AsSpan(cell * _lattice.Count, _lattice.Count);
            foreach (int point in childPoints)
                cells[slot++] = points[point];
        }

        (double[] straight, long[] keys) = PlaceVertices(mesh, cellPoints, vertexCount);
        Curvature? curvature = mesh.Curvature is null
            ? null
            : new Curvature(mesh.Curvature.Shape, straight, Inherit(mesh.Curvature.Patches));
        return new Mesh
        {
            Dimension = mesh.Dimension,
            Coordinates = curvature?.Bend(mesh.Dimension, cells) ?? straight,
            Keys = keys,
            Cells = cells,
            Labels = Inherit(mesh.Labels),
            Boundary = SplitBoundary(mesh),
            Curvature = curvature,
        };
    }

    /// <summary>Subdivides a mesh that one rank holds whole.</summary>
    public Mesh Apply(Mesh mesh)
    {
        var layout = NodeLayout.Of(mesh, _lattice.Order);
        return Apply(mesh, layout.CellNodes, layout.Count);
    }

    private int[][] FindChildren(int dimension)
    {
        var pointAt = new Dictionary<string, int>();
        for (int point = 0; point < _lattice.Count; point++)
            pointAt[string.Join(' ', _lattice.Points[point])] = point;

        // A child is a path that moves one unit of weight from vertex k to k + 1, once for each k, in any order.
        var children = new List<int[]>();
        void Walk(int[] weights, int[] path, int moved)
        {
            if (!pointAt.TryGetValue(string.Join(' ', weights), out int point))
                return;
            if (path.Length == dimension)
                children.Add([.. path, point]);
            for (int k = 0; k < dimension; k++)
            {
                if ((moved >> k & 1) != 0)
                    continue;
                int[] next = [.. weights];
                next[k]--;
                next[k + 1]++;
                Walk(next, [.. path, point], moved | 1 << k);
            }
        }
        foreach (int[] start in _lattice.Points)
            Walk(start, [], 0);
        return [.. children];
    }

    private (double[] Coordinates, long[] Keys) PlaceVertices(Mesh mesh, int[] cellPoints, int vertexCount)
    {
        int dimension = mesh.Dimension;
        int size = _lattice.Count;
        double[] source = mesh.Curvature?.StraightCoordinates ?? mesh.Coordinates;
        double[] coordinates = new double[vertexCount * dimension];
        long[] keys = new long[vertexCount];
        bool[] placed = new bool[vertexCount];
        double unit = 1.0 / _lattice.Order;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            ReadOnlySpan<int> corners = mesh.Cell(cell);
            for (int point = 0; point < size; point++)
            {
                int vertex = cellPoints[cell * size + point];
                if (placed[vertex])
                    continue;
                placed[vertex] = true;
                int[] weights = _lattice.Points[point];
                long sum = 0;
                for (int v = 0; v < corners.Length; v++)
                {
                    sum += weights[v] * mesh.Keys[corners[v]];
                    double share = point == v ? 1 : weights[v] * unit;
                    for (int axis = 0; axis < dimension; axis++)
                        coordinates[vertex * dimension + axis] += share * source[corners[v] * dimension + axis];
                }
                keys[vertex] = point < corners.Length ? mesh.Keys[corners[point]] : Mesh.MixKey(sum);
            }
        }
        return (coordinates, keys);
    }

    private int[] Inherit(int[] perCell)
    {
        int each = Children.Length;
        int[] perChild = GC.AllocateUninitializedArray<int>(perCell.Length * each);
        for (int cell = 0, slot = 0; cell < perCell.Length; cell++)
        {
            for (int child = 0; child < each; child++)
                perChild[slot++] = perCell[cell];
        }
        return perChild;
    }

    private BoundaryFacet[] SplitBoundary(Mesh mesh)
    {
        int each = Children.Length / _lattice.Order;
        var pieces = new BoundaryFacet[mesh.Corners * each];
        for (int side = 0, count = 0; side < mesh.Corners; side++)
        {
            for (int child = 0; child < Children.Length; child++)
            {
                bool IsOff(int point) => _lattice.Points[point][side] != 0;
                if (Children[child].Count(IsOff) == 1)
                    pieces[count++] = new BoundaryFacet(child, Array.FindIndex(Children[child], IsOff), 0);
            }
        }

        var boundary = new BoundaryFacet[mesh.Boundary.Length * each];
        for (int i = 0; i < boundary.Length; i++)
        {
            BoundaryFacet parent = mesh.Boundary[i / each];
            BoundaryFacet piece = pieces[parent.Side * each + i % each];
            boundary[i] = new BoundaryFacet(parent.Cell * Children.Length + piece.Cell, piece.Side, parent.Label);
        }
        return boundary;
    }
}
