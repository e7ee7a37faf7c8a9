using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Eigen;

namespace Stekloff.Checkpoints;

/// <summary>How the methods' state lies in a checkpoint. Any change here makes a new version of the format.</summary>
internal static class Stored
{
    public static void Write(this BinaryWriter writer, double[] values) => MeshParts.Write(writer, values);

    public static void Write(this BinaryWriter writer, Complex[] values) => MeshParts.Write(writer, values);

    public static double[] ReadDoubles(this BinaryReader reader) => MeshParts.Read<double>(reader);

    public static Complex[] ReadComplexes(this BinaryReader reader) => MeshParts.Read<Complex>(reader);

    public static void WriteList<T>(this BinaryWriter writer, List<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        items.ForEach(write);
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Array.ConvertAll(new int[reader.ReadInt32()], _ => read())];

    public static void Write(this BinaryWriter writer, Stage stage)
    {
        writer.Write(stage.Name);
        writer.Write([stage.Unknowns, stage.Order, stage.Iterations ?? -1, (double)stage.Eigenvalues[0].Index]);
        writer.Write(Array.ConvertAll(stage.Eigenvalues, eigenvalue => eigenvalue.Value));
        writer.Write(Array.ConvertAll(stage.Eigenvalues, eigenvalue => eigenvalue.ErrorEstimate ?? -1));
    }

    public static Stage ReadStage(this BinaryReader reader)
    {
        (string name, double[] facts, Complex[] values, double[] estimates) = (
            reader.ReadString(),
            reader.ReadDoubles(),
            reader.ReadComplexes(),
            reader.ReadDoubles()
        );
        Eigenvalue[] eigenvalues = Array.ConvertAll(Spans.Sequence(values.Length), j => new Eigenvalue(
            (int)facts[3] + j,
            values[j],
            estimates[j] < 0 ? null : estimates[j]
        ));
        return new Stage(name, (long)facts[0], (int)facts[1], eigenvalues, facts[2] < 0 ? null : (int)facts[2]);
    }

    /// <summary>The state that goes with <see cref="WriteWithCells"/>.</summary>
    public static void Write(this BinaryWriter writer, Followed followed)
    {
        writer.Write(followed.Space.Element.Order);
        writer.Write(followed.Skip);
        writer.Write(followed.Pairs.Values);
        writer.Write(followed.Established);
    }

    /// <summary>A piece for functions on a mesh that could not be built again.</summary>
    public static void WriteWithCells(this BinaryWriter writer, Block functions) =>
        writer.Write(Parcel.Pack(functions.Space.Mesh.Local, Spans.Sequence(functions.Space.Mesh.Local.CellCount), functions));

    /// <summary>The stored pairs are converged, and their places in the spectrum are established afresh. Collective.</summary>
    public static Followed ReadFollowed(this Checkpoint checkpoint, Job job, Space kind, Selection asked)
    {
        BinaryReader reader = checkpoint.State;
        (int order, _, Complex[] values) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadComplexes());
        Block functions = Parcel
            .Unpack(kind.Mesh.Local, checkpoint.Pieces, 1)
            .Functions(kind, order, values.Length, asked.Pencil.IsComplex);
        return Followed.Establish(job, asked, new Eigenpairs(values, Balance.Restore(functions)));
    }

    /// <summary>Part of a piece, for functions on a mesh that will be built again: each owned node's key, then its values.</summary>
    public static void WriteByKey(this BinaryWriter writer, Block functions)
    {
        long[] keys = functions.Space.NodeKeys(),
            records = new long[functions.OwnedRows * (functions.Lanes + 1)];
        for (int row = 0, next = 0; row < functions.OwnedRows; row++)
        {
            records[next++] = keys[row];
            for (int lane = 0; lane < functions.Lanes; lane++)
                records[next++] = BitConverter.DoubleToInt64Bits(functions.Lane(row, lane));
        }

        MeshParts.Write(writer, records);
    }

    /// <summary>Fills a block from the next part of the pieces. Values and their nodes meet at the key's home. Collective.</summary>
    public static Block ReadByKey(this BinaryReader[] pieces, Block functions)
    {
        (Comm comm, int width) = (functions.Space.Comm, functions.Lanes + 1);
        Outbox offers = new(comm, width),
            requests = new(comm, 3),
            replies = new(comm, width);
        foreach (long[] records in pieces.Select(MeshParts.Read<long>))
        {
            for (int first = 0; first < records.Length; first += width)
                offers.Add(offers.HomeOf(records[first]), records.AsSpan(first, width));
        }

        long[] keys = functions.Space.NodeKeys();
        for (int row = 0; row < functions.OwnedRows; row++)
            requests.Add(requests.HomeOf(keys[row]), keys[row], comm.Rank, row);
        long[] offered = offers.Deliver(),
            requested = requests.Deliver();
        var places = new Dictionary<long, int>();
        for (int first = 0; first < offered.Length; first += width)
            places[offered[first]] = first;
        comm.Together(() =>
        {
            for (int first = 0; first < requested.Length; first += 3)
            {
                if (!places.TryGetValue(requested[first], out int place))
                    throw new InputException($"The checkpoint does not fit this mesh. {SealedFile.WayOut}");
                offered[place] = requested[first + 2];
                replies.Add((int)requested[first + 1], offered.AsSpan(place, width));
            }
        });
        long[] rows = replies.Deliver();
        for (int first = 0; first < rows.Length; first += width)
        {
            for (int lane = 0; lane < functions.Lanes; lane++)
                functions.Lane((int)rows[first], lane) = BitConverter.Int64BitsToDouble(rows[first + 1 + lane]);
        }

        functions.CopyToGhosts();
        return functions;
    }
}
