using System.Collections.Concurrent;

namespace Stekloff.Fem.Reference;

/// <summary>
/// The points of a simplex whose barycentric coordinates are multiples of 1/order, as integer weights. Vertices come
/// first, then the points inside edges, faces and the cell. A sub-simplex is the bit mask of its vertices.
/// </summary>
internal sealed class Lattice : IEntityLayout
{
    private static readonly ConcurrentDictionary<string, Lattice> Cache = new();

    private Lattice(int dimension, int order)
    {
        Dimension = dimension;
        Order = order;
        var points = new List<int[]>();
        for (int size = 1; size <= dimension + 1; size++)
        {
            foreach (int mask in SubSimplices(dimension, size))
            {
                foreach (int[] inner in InteriorPoints(size, order))
                {
                    int[] weights = new int[dimension + 1];
                    for (int v = 0, k = 0; v <= dimension; v++)
                        weights[v] = (mask >> v & 1) != 0 ? inner[k++] : 0;
                    points.Add(weights);
                }
            }
        }
        Points = [.. points];
    }

    public int Dimension { get; }

    public int Order { get; }

    public int[][] Points { get; }

    public int Count => Points.Length;

    public static Lattice Of(int dimension, int order) =>
        Cache.GetOrAdd($"{dimension}/{order}", _ => new Lattice(dimension, order));

    /// <summary>
    /// The sub-simplices with <paramref name="size"/> vertices. Among facets, number i lacks vertex i.
    /// </summary>
    public static int[] SubSimplices(int dimension, int size)
    {
        var masks = new List<int>();
        for (int mask = 1; mask < 2 << dimension; mask++)
        {
            if (BitOperations.PopCount((uint)mask) == size)
                masks.Add(mask);
        }
        if (size == dimension && size > 1)
            masks.Reverse();
        return [.. masks];
    }

    /// <summary>
    /// All ways to write <paramref name="order"/> as a sum of <paramref name="size"/> positive weights.
    /// </summary>
    public static List<int[]> InteriorPoints(int size, int order)
    {
        if (size == 1)
            return order > 0
                ?
                [
                    [order],
                ]
                : [];
        var points = new List<int[]>();
        for (int first = order - 1; first >= 1; first--)
        {
            foreach (int[] rest in InteriorPoints(size - 1, order - first))
                points.Add([first, .. rest]);
        }
        return points;
    }

    public static int Support(int[] weights)
    {
        int mask = 0;
        for (int v = 0; v < weights.Length; v++)
            mask |= weights[v] > 0 ? 1 << v : 0;
        return mask;
    }

    public int UnknownsOn(int vertices) => InteriorPoints(vertices, Order).Count;

    /// <summary>A point's place is the one that it has when the entity's vertices are sorted.</summary>
    public int[] Places(int[] ranks)
    {
        List<int[]> interior = InteriorPoints(ranks.Length, Order);
        return Arrays.Of(interior.Count, k =>
        {
            int[] sorted = [.. interior[k]];
            Array.Sort([.. ranks], sorted);
            return interior.FindIndex(point => point.AsSpan().SequenceEqual(sorted));
        });
    }

    public int IndexOf(int[] weights) => Array.FindIndex(Points, point => point.AsSpan().SequenceEqual(weights));

    /// <summary>The points on the facet opposite a vertex, in the order of that facet's own lattice.</summary>
    public int[] FacetPoints(int facet) =>
        Array.ConvertAll(Of(Dimension - 1, Order).Points, point =>
            IndexOf([.. point.AsSpan(0, facet), 0, .. point.AsSpan(facet)])
        );
}
