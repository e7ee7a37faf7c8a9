using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Gives the numbers that travel with some of a rank's cells, cell by cell.</summary>
internal delegate double[] CellValues(int[] cells);

/// <summary>Cells on their way to another rank or to disk, with any number of tables of values on them.</summary>
internal sealed record Parcel(Mesh Cells, double[][] Values)
{
    /// <summary>Whether the cells are a base, and the last table is its <see cref="Layers.Table"/>.</summary>
    public bool HasLayers { get; init; }

    /// <summary>The mesh of all ranks' parcels. Collective.</summary>
    public DistributedMesh ToMesh(Comm comm)
    {
        var mesh = DistributedMesh.FromParts(comm, Cells);
        return HasLayers ? Layers.Cut(mesh, Values[^1]) : mesh;
    }

    /// <summary>Sends each of the listed cells to its rank. Collective.</summary>
    /// <param name="rankOfPlace">For each place in the list, where that cell goes.</param>
    public static Parcel Deliver(
        DistributedMesh mesh,
        int[] cells,
        Func<int, int> rankOfPlace,
        params CellValues[] tables
    ) => Deliver(mesh.Comm, mesh.Local, cells, rankOfPlace, tables);

    /// <summary>The same for parts that are not yet joined.</summary>
    public static Parcel Deliver(
        Comm comm,
        Mesh part,
        int[] cells,
        Func<int, int> rankOfPlace,
        params CellValues[] tables
    )
    {
        IEnumerable<Message> outgoing = Indices
            .UpTo(cells.Length)
            .GroupBy(rankOfPlace, place => cells[place])
            .Select(share => new Message(share.Key, Pack(part, [.. share], tables)));
        byte[][] arrived = Array.ConvertAll(comm.Deliver([.. outgoing]), message => message.Bytes);
        return Unpack(part, arrived, tables.Length);
    }

    public static byte[] Pack(Mesh mesh, int[] cells, params CellValues[] tables)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        MeshParts.Pack(MeshParts.Extract(mesh, cells), writer);
        foreach (CellValues table in tables)
            MeshParts.Write(writer, table(cells));
        return stream.ToArray();
    }

    /// <param name="like">Any part of the mesh that the cells belong to.</param>
    public static Parcel Unpack(Mesh like, byte[][] packed, int tables)
    {
        BinaryReader[] parts = Array.ConvertAll(packed, bytes => new BinaryReader(new MemoryStream(bytes)));
        Mesh cells = MeshParts.Unpack(like, parts);
        double[][] values = new double[tables][];
        for (int table = 0; table < tables; table++)
        {
            List<double> joined = [];
            foreach (BinaryReader part in parts)
                joined.AddRange(MeshParts.Read<double>(part));
            values[table] = [.. joined];
        }
        return new Parcel(cells, values);
    }
}
