using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Deals out the cells of the input mesh, which every rank holds, by partitioning its dual graph.</summary>
internal static class Partitioner
{
    /// <summary>In larger meshes, runs of neighbouring cells are partitioned as one, which is far quicker.</summary>
    private const int MostGraphVertices = 16_000;

    /// <summary>
    /// Fewer cells than this for each rank cannot be shared evenly. A large job evens them out as it refines instead.
    /// </summary>
    private const int CellsPerRank = 128;

    /// <summary>Distributes a mesh and refines it. Collective.</summary>
    public static DistributedMesh Distribute(Petsc petsc, Comm comm, Mesh whole, int refinements)
    {
        var halving = new Subdivision(whole.Dimension, 2);
        for (
            ;
            refinements > 0 && whole.CellCount < Math.Min(CellsPerRank * comm.Size, MostGraphVertices);
            refinements--
        )
            whole = halving.Apply(whole);

        Mesh part = whole;
        if (comm.Size > 1)
        {
            int run = (whole.CellCount - 1) / Math.Max(MostGraphVertices, CellsPerRank * comm.Size) + 1;
            int[] owners = Bytes
                .As<int>(comm.Broadcast(comm.IsRoot ? Bytes.Of<int>(Owners(petsc, whole, run, comm.Size)) : []))
                .ToArray();
            part = MeshParts.Extract(whole, Indices.Where(whole.CellCount, cell => owners[cell / run] == comm.Rank));
        }
        var mesh = DistributedMesh.FromParts(comm, part);
        for (; refinements > 0; refinements--)
            mesh = Balance.Restore(mesh.Subdivide(halving));
        return mesh;
    }

    /// <summary>The rank of each run of consecutive cells.</summary>
    public static int[] Owners(Petsc petsc, Mesh mesh, int run, int ranks)
    {
        int count = (mesh.CellCount - 1) / run + 1;
        if (count <= 2 * ranks)
            return Arrays.Of(count, vertex => vertex * Math.Min(ranks, count) / count);

        var adjacency = new FacetAdjacency(mesh);
        int[] offsets = new int[count + 1];
        var neighbours = new List<int>();
        int slots = run * mesh.Corners;
        for (int vertex = 0; vertex < count; vertex++)
        {
            int first = neighbours.Count;
            for (int slot = vertex * slots; slot < Math.Min((vertex + 1L) * slots, mesh.Cells.Length); slot++)
            {
                int across = adjacency.Across(slot);
                if (across >= 0 && across / slots != vertex && neighbours.IndexOf(across / slots, first) < 0)
                    neighbours.Add(across / slots);
            }
            neighbours.Sort(first, neighbours.Count - first, null);
            offsets[vertex + 1] = neighbours.Count;
        }
        return petsc.Partition(offsets, [.. neighbours], ranks);
    }
}
