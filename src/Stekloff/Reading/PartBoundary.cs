using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>A facet that a file lists, by its vertices' keys. An edge has its second twice.</summary>
/// <param name="Holder">The rank that is to look it up.</param>
internal readonly record struct ListedFacet(int Holder, int Label, long First, long Second, long Third);

/// <summary>
/// Finds and labels the boundary of a mesh in parts. With its neighbours' cells around its own, each rank sees every
/// cell at each of its vertices, so the checks of a whole mesh hold there as they are.
/// </summary>
internal static class PartBoundary
{
    public const string StrayFacet = "it lists a boundary element that is no cell's side";

    /// <summary>The boundary facets of this rank's cells. Collective.</summary>
    /// <exception cref="InputException">The cells are not joined in the plain way.</exception>
    public static BoundaryFacet[] Find(MeshShare share, ListedFacet[] listed)
    {
        Comm comm = share.Comm;
        GhostedMesh ghosted = share.WithNeighbours();
        Mesh mesh = ghosted.Mesh;
        var adjacency = new FacetAdjacency(mesh);
        List<BoundaryFacet> open = [];
        for (int slot = ghosted.Start * mesh.Corners; slot < ghosted.End * mesh.Corners; slot++)
        {
            if (adjacency.Across(slot) < 0)
                open.Add(new BoundaryFacet(slot / mesh.Corners, slot % mesh.Corners, 0));
        }
        BoundaryFacet[] labelled = comm.Together(() =>
        {
            RefuseOddJoints(mesh with { Boundary = [.. open] }, adjacency);
            return LookUp(ghosted, adjacency, listed);
        });

        long[] firstCells = Array.ConvertAll(comm.Gather(share.FirstCell), cell => (long)cell);
        int OwnerOf(BoundaryFacet facet) => Collectives.CountBelow(firstCells, facet.Cell + 1) - 1;
        var labels = new Dictionary<(int Cell, int Side), int>();
        foreach (BoundaryFacet facet in comm.Send<BoundaryFacet>(labelled, OwnerOf))
            labels[(facet.Cell - share.FirstCell, facet.Side)] = facet.Label;
        return
        [
            .. from facet in open
            let cell = facet.Cell - ghosted.Start
            select new BoundaryFacet(cell, facet.Side, labels.GetValueOrDefault((cell, facet.Side))),
        ];
    }

    /// <param name="mesh">With only the rank's own boundary, since other vertices may lack some cells.</param>
    private static void RefuseOddJoints(Mesh mesh, FacetAdjacency adjacency)
    {
        if (adjacency.Repeats.Count > 0)
            throw new InputException("it lists a cell in several places");
        MeshChecks.RefuseBadFacets(mesh, adjacency, "", cell => cell);
        Pinches.Separate(mesh, adjacency, out int pinch);
        if (pinch >= 0)
            throw new InputException("it has parts that meet only in a point or an edge");
    }

    /// <summary>Those of the listed facets that lie on the boundary, with the whole mesh's cell numbers.</summary>
    private static BoundaryFacet[] LookUp(GhostedMesh ghosted, FacetAdjacency adjacency, ListedFacet[] listed)
    {
        Mesh mesh = ghosted.Mesh;
        long[] keys = [.. mesh.Keys];
        int[] vertices = Indices.UpTo(keys.Length);
        Array.Sort(keys, vertices);
        int VertexOf(long key) =>
            Array.BinarySearch(keys, key) is >= 0 and int place
                ? vertices[place]
                : throw new InputException(StrayFacet);

        var labels = new Dictionary<int, int>();
        foreach (ListedFacet each in listed)
        {
            int facet = adjacency.Facets.Find([VertexOf(each.First), VertexOf(each.Second), VertexOf(each.Third)]);
            if (facet < 0)
                throw new InputException(StrayFacet);

            // Gmsh lists the facets between its partitions again, in no group.
            int earlier = labels.GetValueOrDefault(facet);
            if (earlier != 0 && each.Label != 0)
                throw new InputException("it lists a boundary element in several places");
            labels[facet] = Math.Max(earlier, each.Label);
        }
        return
        [
            .. from pair in labels
            where adjacency.Second[pair.Key] < 0
            let slot = adjacency.First[pair.Key]
            select new BoundaryFacet(ghosted.Numbers[slot / mesh.Corners], slot % mesh.Corners, pair.Value),
        ];
    }
}
