using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Distribution;

/// <summary>
/// How one rank orders its vertices or nodes: its own alone, then shared ones that it owns, then ghosts that another
/// rank owns, then those fixed at zero. Within each range they come as the cells meet them, which suits the cache.
/// </summary>
/// <param name="Sharing">Leaves out the fixed items.</param>
internal sealed record Numbering(Sharing Sharing, int SharedStart, int Owned, int Free, int Count)
{
    private const byte SharedOwned = 1;
    private const byte Ghost = 2;
    private const byte Fixed = 3;

    public Comm Comm => Sharing.Comm;

    /// <summary>Renumbers <paramref name="cellItems"/> in place, and gives the new number of each old one.</summary>
    public static (Numbering Numbering, int[] NewNumbers) Arrange(
        int[] cellItems,
        int count,
        Sharing sharing,
        bool[]? isFixed = null
    )
    {
        byte[] kinds = new byte[count];
        for (int k = 0; k < sharing.Neighbours.Length; k++)
        {
            foreach (int item in sharing.Items[k])
                kinds[item] = Math.Max(kinds[item], sharing.Neighbours[k] < sharing.Comm.Rank ? Ghost : SharedOwned);
        }
        for (int item = 0; isFixed is not null && item < count; item++)
            kinds[item] = isFixed[item] ? Fixed : kinds[item];

        int[] next = new int[Fixed + 1];
        for (byte kind = 0; kind < Fixed; kind++)
            next[kind + 1] = next[kind] + kinds.AsSpan().Count(kind);
        int sharedStart = next[SharedOwned];
        int owned = next[Ghost];
        int free = next[Fixed];

        int[] newNumbers = Spans.Filled(count, -1);
        foreach (ref int item in cellItems.AsSpan())
        {
            if (newNumbers[item] < 0)
                newNumbers[item] = next[kinds[item]]++;
            item = newNumbers[item];
        }
        int[][] items = Array.ConvertAll(sharing.Items, list =>
            Array.FindAll(newNumbers.At(list), item => item < free)
        );
        return (new Numbering(sharing with { Items = items }, sharedStart, owned, free, count), newNumbers);
    }

    /// <summary>Numbers an element's unknowns on a distributed mesh. Collective among neighbours.</summary>
    public static (Numbering Numbering, int[] CellNodes) Of(
        DistributedMesh mesh,
        IEntityLayout element,
        Predicate<int>? fixesBoundary = null
    )
    {
        var layout = NodeLayout.Of(mesh.Local, element);
        Sharing sharing = mesh.Vertices.Sharing.Extend(layout, mesh.Local.VertexCount);
        bool[]? isFixed = null;
        if (fixesBoundary is not null)
        {
            isFixed = new bool[layout.Count];
            int[][] sides = Arrays.Of(mesh.Local.Corners, element.FacetPoints);
            foreach (BoundaryFacet facet in mesh.Local.Boundary)
            {
                foreach (int point in fixesBoundary(facet.Label) ? sides[facet.Side] : [])
                    isFixed[layout.CellNodes[facet.Cell * element.Count + point]] = true;
            }
            sharing.Spread(isFixed);
        }
        return (Arrange(layout.CellNodes, layout.Count, sharing, isFixed).Numbering, layout.CellNodes);
    }
}
