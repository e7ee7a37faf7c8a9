using Stekloff.Algebra;

namespace Stekloff.Distribution;

/// <summary>
/// Repartitions a refined mesh. Children stand where their parents stood, so the cells of all ranks form one sequence
/// that keeps neighbours together. Cutting it into equal runs takes a single scan, and moves cells to nearby ranks only.
/// </summary>
internal static class Balance
{
    private const double MostOverMean = 1.2;

    /// <summary>The same space on an even partition, if its own is too uneven. Collective.</summary>
    public static Space Restore(Space space) => Deal(space) is Parcel parcel ? SpaceOn(parcel, space) : space;

    /// <summary>The same for functions. Takes over the block. Collective.</summary>
    public static Block Restore(Block functions)
    {
        if (Deal(functions.Space, functions) is not Parcel parcel)
            return functions;
        using (functions)
            return parcel.Restore(0, SpaceOn(parcel, functions.Space), functions.Columns, functions.IsComplex);
    }

    private static Space SpaceOn(Parcel parcel, Space like) => like.On(DistributedMesh.FromParts(like.Comm, parcel.Cells), like.Element.Order);

    private static Parcel? Deal(Space space, params Block[] blocks)
    {
        Comm comm = space.Comm;
        int count = space.Mesh.Local.CellCount;
        long total = comm.Sum((long)count);
        double mean = (double)total / comm.Size;
        if (comm.Max(count) <= Math.Max(MostOverMean * mean, Math.Ceiling(mean)))
            return null;
        long before = (long)comm.SumBefore([count])[0];
        return Parcel.Deliver(space.Mesh, Spans.Sequence(count), cell => (int)((before + cell) * comm.Size / total), blocks);
    }
}
