using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Output.Checkpoints;
using Stekloff.Output.Results;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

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
        [.. Arrays.Of(reader.ReadInt32(), _ => read())];

    public static void Write(this BinaryWriter writer, Stage stage)
    {
        writer.Write(stage.Name);
        writer.Write([stage.Unknowns, stage.Order, stage.Iterations ?? -1, (double)stage.Eigenvalues[0].Index]);
        writer.Write(Array.ConvertAll(stage.Eigenvalues, eigenvalue => eigenvalue.Value));
        writer.Write(Array.ConvertAll(stage.Eigenvalues, eigenvalue => eigenvalue.ErrorEstimate ?? -1));
    }

    public static Stage ReadStage(this BinaryReader reader)
    {
        string name = reader.ReadString();
        double[] facts = reader.ReadDoubles();
        Complex[] values = reader.ReadComplexes();
        double[] estimates = reader.ReadDoubles();
        Eigenvalue[] eigenvalues = Arrays.Of(values.Length, j => new Eigenvalue(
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
        writer.Write(
            Parcel.Pack(functions.Space.Mesh.Local, Indices.UpTo(functions.Space.Mesh.Local.CellCount), functions)
        );

    /// <summary>
    /// The stored pairs are converged, and their places in the spectrum are established afresh. Collective.
    /// </summary>
    public static Followed ReadFollowed(this Checkpoint checkpoint, Job job, Space kind, Selection asked)
    {
        BinaryReader reader = checkpoint.State;
        (int order, _, Complex[] values) = (reader.ReadInt32(), reader.ReadInt32(), reader.ReadComplexes());
        Block functions = Parcel
            .Unpack(kind.Mesh.Local, checkpoint.Pieces, 1)
            .Functions(kind, order, values.Length, asked.Pencil.IsComplex);
        return Followed.Establish(job, asked, new Eigenpairs(values, Balance.Restore(functions)));
    }

    /// <summary>A space of some kind on the cells that <see cref="WriteWithCells"/> stored. Collective.</summary>
    public static Space ReadSpace(this Checkpoint checkpoint, Space kind, int order)
    {
        Mesh cells = Parcel.Unpack(kind.Mesh.Local, checkpoint.Pieces, 1).Cells;
        return kind.On(Balance.Restore(DistributedMesh.FromParts(kind.Comm, cells)), order);
    }

    /// <summary>
    /// Part of a piece, for functions on a mesh that will be built again: each owned node's key, then its values.
    /// </summary>
    public static void WriteByKey(this BinaryWriter writer, Block functions)
    {
        MeshParts.Write(writer, KeyedRows.Pack(functions, functions.Space.NodeKeys()));
    }

    /// <summary>Fills a block from the next part of the pieces. Collective.</summary>
    public static Block ReadByKey(this BinaryReader[] pieces, Block functions)
    {
        if (!KeyedRows.Fill(functions, functions.Space.NodeKeys(), Array.ConvertAll(pieces, MeshParts.Read<long>)))
            throw new InputException($"The checkpoint does not fit this mesh. {SealedFile.WayOut}");
        functions.CopyToGhosts();
        return functions;
    }
}
