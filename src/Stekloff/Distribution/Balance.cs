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
        Deal(mesh) is Parcel parcel ? DistributedMesh.FromParts(mesh.Comm, parcel.Cells) : mesh;

    /// <summary>This rank's new cells with their values, or null if the partition is even enough. Collective.</summary>
    public static Parcel? Deal(DistributedMesh mesh, params CellValues[] tables)
    {
        Comm comm = mesh.Comm;
        int count = mesh.Local.CellCount;
        long total = comm.Sum((long)count);
        double mean = (double)total / comm.Size;
        if (comm.Max(count) <= Math.Max(MostOverMean * mean, Math.Ceiling(mean)))
            return null;
        long before = (long)comm.SumBefore([count])[0];
        return Parcel.Deliver(mesh, Indices.UpTo(count), cell => (int)((before + cell) * comm.Size / total), tables);
    }
}
