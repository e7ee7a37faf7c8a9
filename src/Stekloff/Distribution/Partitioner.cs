using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Deals out the cells of the input mesh by partitioning its dual graph.</summary>
internal static class Partitioner
{
    /// <summary>A mesh with more cells is refined after it is dealt out, and not whole on every rank.</summary>
    private const int MostCellsRefinedWhole = 16_000;

    /// <summary>
    /// Runs of neighbouring cells are partitioned as one, and a rank needs about so many for a short border. PT-Scotch
    /// takes 25 ms for each thousand.
    /// </summary>
    private const int RunsPerRank = 512;

    /// <summary>
    /// A large job makes do with <see cref="CellsPerRank"/> runs for each rank, rather than pass this.
    /// </summary>
    private const int MostRuns = 16_000;

    /// <summary>
    /// Fewer cells than this for each rank cannot be shared evenly. A large job evens them out as it refines instead.
    /// </summary>
    private const int CellsPerRank = 128;

    private const int LinkShift = 32;

    /// <summary>Distributes a mesh and refines it. Collective.</summary>
    /// <param name="comm">Unless the mesh is whole, the ranks that hold it.</param>
    public static DistributedMesh Distribute(Petsc petsc, Comm comm, DistributedInput input, int refinements)
    {
        if (input.IsWhole)
            return Distribute(petsc, comm, input.Local, refinements);

        MeshShare share = input.Share;
        int run = RunLength(input.CellCount, comm.Size);
        long[] links = comm.Send<long>(Links(share.WithNeighbours(), run), _ => 0);
        int[] owners = Owners(petsc, comm, (input.CellCount - 1) / run + 1, links);
        MachineMemory.Release(share.Local.CellCount);
        Parcel parcel = Parcel.Deliver(
            comm,
            share.Local,
            Indices.UpTo(share.Local.CellCount),
            cell => owners[(share.FirstCell + cell) / run]
        );
        MachineMemory.Release(share.Local.CellCount);
        return Refine(parcel.ToMesh(comm), refinements);
    }

    /// <summary>The same for a mesh that every rank holds.</summary>
    public static DistributedMesh Distribute(Petsc petsc, Comm comm, Mesh whole, int refinements)
    {
        var halving = new Subdivision(whole.Dimension, 2);
        for (
            ;
            refinements > 0 && whole.CellCount < Math.Min(CellsPerRank * comm.Size, MostCellsRefinedWhole);
            refinements--
        )
            whole = halving.Apply(whole);

        Mesh part = whole;
        if (comm.Size > 1)
        {
            int run = RunLength(whole.CellCount, comm.Size);
            long[] links = comm.IsRoot ? Links(GhostedMesh.Bare(whole), run) : [];
            int[] owners = Owners(petsc, comm, (whole.CellCount - 1) / run + 1, links);
            part = MeshParts.Extract(whole, Indices.Where(whole.CellCount, cell => owners[cell / run] == comm.Rank));
        }
        return Refine(DistributedMesh.FromParts(comm, part), refinements);
    }

    private static int RunLength(int cells, int ranks) =>
        (cells - 1) / Math.Max(Math.Min(RunsPerRank * ranks, MostRuns), CellsPerRank * ranks) + 1;

    private static DistributedMesh Refine(DistributedMesh mesh, int refinements)
    {
        var halving = new Subdivision(mesh.Local.Dimension, 2);
        for (; refinements > 0; refinements--)
            mesh = Balance.Restore(mesh.Subdivide(halving));
        return mesh;
    }

    /// <summary>
    /// For each run of consecutive cells, the runs that share a facet with this rank's cells in it. A link has the run
    /// in its high half and the neighbour in its low one.
    /// </summary>
    private static long[] Links(GhostedMesh ghosted, int run)
    {
        var adjacency = new FacetAdjacency(ghosted.Mesh);
        int corners = ghosted.Mesh.Corners;
        var links = new HashSet<long>();
        for (int slot = ghosted.Start * corners; slot < ghosted.End * corners; slot++)
        {
            if (adjacency.Across(slot) is not (>= 0 and int across))
                continue;
            long from = ghosted.Numbers[slot / corners] / run;
            long to = ghosted.Numbers[across / corners] / run;
            if (from != to)
                links.Add(from << LinkShift | to);
        }
        return [.. links];
    }

    /// <summary>The rank of each run, from the links that the first rank has. Collective.</summary>
    private static int[] Owners(Petsc petsc, Comm comm, int runs, long[] links)
    {
        if (runs <= 2 * comm.Size)
            return Arrays.Of(runs, vertex => vertex * Math.Min(comm.Size, runs) / runs);
        return Bytes.As<int>(comm.Broadcast(comm.IsRoot ? Bytes.Of<int>(Partition()) : [])).ToArray();

        int[] Partition()
        {
            Array.Sort(links);
            int[] offsets = new int[runs + 1];
            var neighbours = new List<int>();
            for (int k = 0; k < links.Length; k++)
            {
                // A run that two ranks share may bring a link from each.
                if (k > 0 && links[k] == links[k - 1])
                    continue;
                offsets[(links[k] >> LinkShift) + 1]++;
                neighbours.Add((int)links[k]);
            }
            for (int vertex = 0; vertex < runs; vertex++)
                offsets[vertex + 1] += offsets[vertex];
            return petsc.Partition(offsets, [.. neighbours], comm.Size);
        }
    }
}
