namespace Stekloff.Distribution;

/// <summary>
/// Repartitions a refined mesh. Children stand where their parents stood, so the cells of all ranks form one sequence
/// that keeps neighbours together. Cutting it into equal runs takes a single scan, and moves cells to nearby ranks
/// only.
/// </summary>
internal static class Balance
{
    /// <summary>Less imbalance than this costs less than moving the cells and numbering them again.</summary>
    private const double MostOverMean = 1.2;

    /// <summary>The same mesh on an even partition, if its own is too uneven. Collective.</summary>
    public static DistributedMesh Restore(DistributedMesh mesh) =>
        Deal(mesh) is Parcel parcel ? parcel.ToMesh(mesh.Comm) : mesh;

    /// <summary>This rank's new cells with their values, or null if the partition is even enough. Collective.</summary>
    /// <param name="tables">By cell of the mesh's base.</param>
    public static Parcel? Deal(DistributedMesh mesh, params CellValues[] tables)
    {
        Comm comm = mesh.Comm;
        int count = mesh.Local.CellCount;
        long total = comm.Sum((long)count);
        double mean = (double)total / comm.Size;
        if (comm.Max(count) <= Math.Max(MostOverMean * mean, Math.Ceiling(mean)))
            return null;
        long before = (long)comm.SumBefore([count])[0];
        int RankOf(int cell) => (int)((before + cell) * comm.Size / total);
        if (mesh.Layers is not Layers layers)
            return Parcel.Deliver(mesh, Indices.UpTo(count), RankOf, tables);
        int[] cells = Indices.UpTo(layers.Base.Local.CellCount);
        Parcel parcel = Parcel.Deliver(
            layers.Base,
            cells,
            cell => RankOf(layers.FirstChildren[cell]),
            [.. tables, layers.Table]
        );
        return parcel with { HasLayers = true };
    }
}
