namespace Stekloff.Fem.Meshes;

/// <summary>The bulges of a mesh, by their vertices.</summary>
internal sealed class BulgeTable
{
    private readonly Dictionary<string, Bulge> _byVertices = [];
    private readonly HashSet<int> _vertices = [];
    private readonly HashSet<int> _outlineVertices = [];

    public bool IsOnOutline(int vertex) => _outlineVertices.Contains(vertex);

    public Bulge? Find(params int[] vertices) =>
        Array.TrueForAll(vertices, _vertices.Contains) ? _byVertices.GetValueOrDefault(Name(vertices)) : null;

    public Bulge Add(Bulge bulge)
    {
        _vertices.UnionWith(bulge.Vertices);
        _outlineVertices.UnionWith(bulge.IsOnOutline ? bulge.Vertices : []);
        return _byVertices[Name(bulge.Vertices)] = bulge;
    }

    /// <summary>Those on a simplex's edges and faces.</summary>
    public PlacedBulge[] On(int[] simplex)
    {
        var placed = new List<PlacedBulge>();

        // Each bit of a mask is a corner, so two make an edge and three a face.
        for (int mask = 0b11; mask < 1 << simplex.Length; mask++)
        {
            if (BitOperations.PopCount((uint)mask) is not (2 or 3))
                continue;
            int[] corners = Indices.Where(simplex.Length, corner => (mask >> corner & 1) != 0);
            if (Find(simplex.At(corners)) is Bulge bulge)
                placed.Add(
                    new PlacedBulge(bulge, Array.ConvertAll(bulge.Vertices, vertex => Array.IndexOf(simplex, vertex)))
                );
        }
        return [.. placed];
    }

    private static string Name(int[] vertices)
    {
        int[] sorted = [.. vertices];
        Array.Sort(sorted);
        return string.Join(' ', sorted);
    }
}

/// <param name="Corners">Where the bulge's vertices stand among a simplex's.</param>
internal sealed record PlacedBulge(Bulge Bulge, int[] Corners)
{
    /// <summary>The displacement that some bulges give a point of their simplex.</summary>
    public static Point3 Sum(PlacedBulge[] bulges, ReadOnlySpan<double> barycentric)
    {
        Point3 sum = default;
        Span<double> place = stackalloc double[3];
        foreach ((Bulge bulge, int[] corners) in bulges)
        {
            for (int k = 0; k < corners.Length; k++)
                place[k] = barycentric[corners[k]];
            sum += bulge.At(place[..corners.Length]);
        }
        return sum;
    }
}
