namespace Stekloff.Fem.Meshes;

/// <summary>
/// Parts that share only a vertex, or in a solid only an edge. A field of finite energy need not be continuous through
/// so little, so the true eigenvalues are those of the parts pulled apart; a shared node would tie them ever more
/// weakly.
/// </summary>
internal static class Pinches
{
    /// <summary>Gives each part its own copy of such vertices.</summary>
    /// <param name="example">One of the old vertices that was copied, or −1.</param>
    public static Mesh Separate(Mesh mesh, FacetAdjacency adjacency, out int example)
    {
        // Only a vertex on the boundary can be a pinch. Its cells are one fan if their facets join them all.
        int corners = mesh.Corners;
        bool[] onBoundary = new bool[mesh.VertexCount];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            for (int v = 0; v < corners; v++)
                onBoundary[mesh.Cells[facet.Cell * corners + v]] |= v != facet.Side;
        }
        List<int> slots = [];
        for (int slot = 0; slot < mesh.Cells.Length; slot++)
        {
            if (onBoundary[mesh.Cells[slot]] && !adjacency.Repeats.ContainsKey(slot / corners))
                slots.Add(slot);
        }
        DisjointSets fans = Fans(mesh, adjacency, slots);

        // The first fan at a vertex keeps it, and each later one gets a copy.
        bool[] isTaken = new bool[mesh.VertexCount];
        int[] vertexOfFan = Spans.Filled(slots.Count, -1);
        List<int> copied = [];
        int[] cells = mesh.Cells;
        for (int k = 0; k < slots.Count; k++)
        {
            int vertex = mesh.Cells[slots[k]];
            int fan = fans.Find(k);
            if (vertexOfFan[fan] < 0)
            {
                vertexOfFan[fan] = isTaken[vertex] ? mesh.VertexCount + copied.Count : vertex;
                if (isTaken[vertex])
                    copied.Add(vertex);
                isTaken[vertex] = true;
            }
            if (vertexOfFan[fan] == vertex)
                continue;
            if (cells == mesh.Cells)
                cells = [.. cells];
            cells[slots[k]] = vertexOfFan[fan];
        }
        example = copied.Count > 0 ? copied[0] : -1;
        if (copied.Count == 0)
            return mesh;
        Mesh parted = MeshParts.WithVertices(mesh, [.. Indices.UpTo(mesh.VertexCount), .. copied], cells);
        for (int vertex = mesh.VertexCount; vertex < parted.VertexCount; vertex++)
            parted.Keys[vertex] = Mesh.MixKey(vertex);
        return parted;
    }

    /// <summary>Joins those of some ascending slots that hold the same vertex on either side of a facet.</summary>
    private static DisjointSets Fans(Mesh mesh, FacetAdjacency adjacency, List<int> slots)
    {
        int corners = mesh.Corners;
        var fans = new DisjointSets(slots.Count);
        for (int k = 0; k < slots.Count; k++)
        {
            int first = slots[k] - slots[k] % corners;
            for (int side = first; side < first + corners; side++)
            {
                if (side == slots[k] || adjacency.Across(side) is not (>= 0 and int across))
                    continue;
                int neighbour = across / corners;
                int slotThere = neighbour * corners + mesh.Cell(neighbour).IndexOf(mesh.Cells[slots[k]]);
                fans.Join(k, slots.BinarySearch(slotThere));
            }
        }
        return fans;
    }
}
