using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Regions;

/// <summary>
/// One rank's share of a region: coarse cells, and for each block the values on their descendants, cell by cell.
/// Refining the cells again gives the descendants in the same order, so no fine mesh travels.
/// </summary>
internal sealed record RegionParcel(Mesh Cells, double[][] Values)
{
    /// <summary>Deals a region out evenly to its ranks. Collective over all ranks.</summary>
    public static RegionParcel Deliver(DistributedMesh mesh, Region region, int[] ranks, Block[] blocks)
    {
        (Mesh coarse, Comm comm) = (mesh.Local, mesh.Comm);
        byte[]?[] outgoing = new byte[comm.Size][];
        foreach (IGrouping<int, int> share in Spans.Sequence(region.Cells.Length).GroupBy(i => ranks[(region.Before + i) * ranks.Length / region.Size], i => region.Cells[i]))
        {
            using var stream = new MemoryStream();
            using var writer = new BinaryWriter(stream);
            MeshParts.Pack(MeshParts.Extract(coarse, [.. share]), writer);
            foreach (Block block in blocks)
                MeshParts.Write(writer, Collect(block, [.. share], block.Space.CellNodes.Length / coarse.CellCount));
            outgoing[share.Key] = stream.ToArray();
        }

        BinaryReader[] parts = [.. comm.Deliver(outgoing).OfType<byte[]>().Select(bytes => new BinaryReader(new MemoryStream(bytes)))];
        Mesh cells = MeshParts.Unpack(coarse, parts);
        return new RegionParcel(cells, Array.ConvertAll(blocks, _ => parts.SelectMany(MeshParts.Read<double>).ToArray()));
    }

    /// <summary>One of the blocks, on the matching level of the region.</summary>
    public Block Restore(int index, Space space, Block like)
    {
        var block = new Block(space, like.Columns, like.IsComplex);
        int next = 0;
        foreach (int node in space.CellNodes)
        {
            for (int lane = 0; lane < block.Lanes; lane++)
                block.Lane(node, lane) = Values[index][next++];
        }
        return block;
    }

    private static double[] Collect(Block block, int[] cells, int nodesPerCell)
    {
        double[] values = new double[cells.Length * nodesPerCell * block.Lanes];
        int next = 0;
        foreach (int node in Spans.Rows(block.Space.CellNodes, nodesPerCell, cells))
        {
            for (int lane = 0; lane < block.Lanes; lane++)
                values[next++] = block.Lane(node, lane);
        }
        return values;
    }
}
