using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Distribution;

/// <summary>
/// Cells on their way to another rank or to disk, with some blocks' values on them or on their uniform descendants,
/// cell by cell. Refining the cells again gives the descendants in the same order, so no fine mesh travels.
/// </summary>
internal sealed record Parcel(Mesh Cells, double[][] Values)
{
    /// <summary>Sends each of the listed cells to its rank. Collective.</summary>
    public static Parcel Deliver(DistributedMesh mesh, int[] cells, Func<int, int> rankOfPlace, params Block[] blocks)
    {
        IEnumerable<Message> outgoing = Indices
            .UpTo(cells.Length)
            .GroupBy(rankOfPlace, place => cells[place])
            .Select(share => new Message(share.Key, Pack(mesh.Local, [.. share], blocks)));
        return Unpack(
            mesh.Local,
            Array.ConvertAll(mesh.Comm.Deliver([.. outgoing]), message => message.Bytes),
            blocks.Length
        );
    }

    public static byte[] Pack(Mesh mesh, int[] cells, params Block[] blocks)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        MeshParts.Pack(MeshParts.Extract(mesh, cells), writer);
        foreach (Block block in blocks)
            MeshParts.Write(
                writer,
                Collect(block, cells, block.Space.Mesh.Local.CellCount / Math.Max(1, mesh.CellCount))
            );
        return stream.ToArray();
    }

    /// <param name="like">Any part of the mesh that the cells belong to.</param>
    public static Parcel Unpack(Mesh like, byte[][] packed, int blocks)
    {
        BinaryReader[] parts = Array.ConvertAll(packed, bytes => new BinaryReader(new MemoryStream(bytes)));
        Mesh cells = MeshParts.Unpack(like, parts);
        double[][] values = new double[blocks][];
        for (int block = 0; block < blocks; block++)
        {
            List<double> joined = [];
            foreach (BinaryReader part in parts)
                joined.AddRange(MeshParts.Read<double>(part));
            values[block] = [.. joined];
        }
        return new Parcel(cells, values);
    }

    /// <summary>The first block, on a new space of some kind over all ranks' parcels. Collective.</summary>
    public Block Functions(Space kind, int order, int columns, bool isComplex) =>
        Restore(0, kind.On(DistributedMesh.FromParts(kind.Comm, Cells), order), columns, isComplex);

    /// <summary>One of the blocks, on the matching space over these cells.</summary>
    public Block Restore(int index, Space space, int columns, bool isComplex)
    {
        var block = new Block(space, columns, isComplex);
        for (int cell = 0, next = 0; cell < space.Mesh.Local.CellCount; cell++)
        {
            for (int lane = 0; lane < block.Lanes; lane++, next += space.CellSize)
                space.Write(block, cell, lane, Values[index].AsSpan(next, space.CellSize));
        }
        return block;
    }

    private static double[] Collect(Block block, int[] cells, int descendants)
    {
        int size = block.Space.CellSize;
        int next = 0;
        double[] values = new double[cells.Length * descendants * size * block.Lanes];
        foreach (int cell in cells)
        {
            for (int each = cell * descendants; each < (cell + 1) * descendants; each++)
            {
                for (int lane = 0; lane < block.Lanes; lane++, next += size)
                    block.Space.Read(block, each, lane, values.AsSpan(next, size));
            }
        }
        return values;
    }
}
