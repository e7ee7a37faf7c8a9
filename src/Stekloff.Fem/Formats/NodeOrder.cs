using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Formats;

/// <summary>
/// How a file format lists the nodes of a higher-order simplex: vertices, edges, faces, then the interior, with each
/// face and the interior laid out like a smaller simplex.
/// </summary>
internal sealed record NodeOrder(int[][] TetrahedronEdges, int[][] TetrahedronFaces)
{
    private readonly Dictionary<(int Dimension, int Order), int[]> _known = [];

    public static NodeOrder Gmsh { get; } =
        new(
            [
                [0, 1],
                [1, 2],
                [2, 0],
                [3, 0],
                [3, 2],
                [3, 1],
            ],
            [
                [0, 2, 1],
                [0, 1, 3],
                [0, 3, 2],
                [3, 1, 2],
            ]
        );

    public static NodeOrder Vtk { get; } =
        new(
            [
                [0, 1],
                [1, 2],
                [2, 0],
                [0, 3],
                [1, 3],
                [2, 3],
            ],
            [
                [0, 1, 3],
                [2, 3, 1],
                [0, 3, 2],
                [0, 2, 1],
            ]
        );

    /// <summary>The lattice point at each place of the format's list.</summary>
    public int[] LatticePoints(int dimension, int order)
    {
        lock (_known)
        {
            if (!_known.TryGetValue((dimension, order), out int[]? points))
            {
                points = [.. Weights(dimension + 1, order).Select(Lattice.Of(dimension, order).IndexOf)];
                _known[(dimension, order)] = points;
            }
            return points;
        }
    }

    /// <summary>
    /// A quadrilateral's nodes row by row, from a list that has its corners, its edges in turn, and then its interior
    /// laid out like a smaller one.
    /// </summary>
    public static int[] Grid(ReadOnlySpan<int> nodes, int order)
    {
        int[] grid = new int[nodes.Length];
        int next = 0;
        for (int low = 0, high = order; low <= high; low++, high--)
        {
            int[] corners = [low * (order + 2), low * (order + 1) + high, high * (order + 2), high * (order + 1) + low];
            if (low == high)
                corners = corners[..1];
            foreach (int corner in corners)
                grid[corner] = nodes[next++];
            for (int edge = 0; edge < corners.Length; edge++)
            {
                int along = corners[(edge + 1) % corners.Length] - corners[edge];
                for (int step = 1; step < high - low; step++)
                    grid[corners[edge] + step * along / (high - low)] = nodes[next++];
            }
        }
        return grid;
    }

    private List<int[]> Weights(int corners, int order)
    {
        if (order <= 0)
            return order == 0 ? [new int[corners]] : [];
        var points = new List<int[]>();
        void Add(int[] vertices, IEnumerable<int> weights)
        {
            points.Add(new int[corners]);
            foreach ((int vertex, int weight) in vertices.Zip(weights))
                points[^1][vertex] = weight;
        }
        for (int v = 0; v < corners; v++)
            Add([v], [order]);
        bool isTetrahedron = corners == 4;
        int[][] edges = isTetrahedron ? TetrahedronEdges : TetrahedronEdges[..3];
        foreach (int[] edge in edges)
        {
            for (int step = 1; step < order; step++)
                Add(edge, [order - step, step]);
        }
        int[][] faces = isTetrahedron ? TetrahedronFaces : [];
        int[][] facesThenInterior = [.. faces, Indices.UpTo(corners)];
        foreach (int[] part in facesThenInterior)
        {
            foreach (int[] inner in Weights(part.Length, order - part.Length))
                Add(part, inner.Select(weight => weight + 1));
        }
        return points;
    }
}
