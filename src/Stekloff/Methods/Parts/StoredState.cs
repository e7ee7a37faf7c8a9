using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>How the methods' state lies in a checkpoint. Any change here makes a new version of the format.</summary>
internal static class StoredState
{
    /// <summary>Stands for an iteration count or an estimate that a stage does not have.</summary>
    private const int None = -1;

    public static void Write(this BinaryWriter writer, Stage stage)
    {
        writer.Write(stage.Name);
        writer.Write([stage.Unknowns, stage.Order, stage.Iterations ?? None, (double)stage.FirstIndex]);
        writer.Write(stage.Values);
        writer.Write(stage.Estimates ?? Arrays.Of<double>(stage.Values.Length, _ => None));
    }

    public static Stage ReadStage(this BinaryReader reader)
    {
        string name = reader.ReadString();
        if (reader.ReadDoubles() is not [double unknowns, double order, double iterations, double firstIndex])
            throw new InvalidDataException("A stage has four numbers.");
        Complex[] values = reader.ReadComplexes();
        double[] estimates = reader.ReadDoubles();
        return new Stage(
            name,
            (long)unknowns,
            (int)order,
            (int)firstIndex,
            values,
            estimates[0] == None ? null : estimates,
            iterations == None ? null : (int)iterations
        );
    }

    /// <summary>The state that goes with <see cref="WriteWithCells"/>.</summary>
    public static void Write(this BinaryWriter writer, Followed followed)
    {
        writer.Write(followed.Space.Element.Order);
        writer.Write(followed.Skip);
        writer.Write(followed.Pairs.Values);
        writer.Write(followed.Established);
        writer.Write(followed.Space.Mesh.Layers is not null);
        (Complex[] others, double frontier, Completeness completeness) = followed.Surroundings;
        writer.Write(others);
        writer.Write(frontier);
        writer.Write(completeness.IsEstablished);
        writer.Write(completeness.Method);
        writer.Write(completeness.Reason);
        writer.Write(completeness.Unknowns);
    }

    /// <summary>A piece for functions on a mesh that could not be built again.</summary>
    public static void WriteWithCells(this BinaryWriter writer, Block functions)
    {
        DistributedMesh mesh = functions.Space.Mesh;
        CellValues values = functions.ByCellOf(mesh.Base);
        CellValues[] tables = mesh.Layers is null ? [values] : [values, mesh.Layers.Table];
        writer.Write(Parcel.Pack(mesh.Base.Local, Indices.UpTo(mesh.Base.Local.CellCount), tables));
    }

    /// <summary>Collective.</summary>
    public static Followed ReadFollowed(this Checkpoint checkpoint, Job job, Space kind, Selection asked)
    {
        BinaryReader reader = checkpoint.State;
        int order = reader.ReadInt32();
        int skip = reader.ReadInt32();
        Complex[] values = reader.ReadComplexes();
        Complex[] established = reader.ReadComplexes();
        bool hasLayers = checkpoint.Version > 1 && reader.ReadBoolean();
        Parcel parcel = Parcel.Unpack(kind.Mesh.Local, checkpoint.Pieces, hasLayers ? 2 : 1);
        parcel = parcel with { HasLayers = hasLayers };
        Block functions = parcel.ToFunctions(kind, order, values.Length, asked.Pencil.IsComplex);
        var pairs = new Eigenpairs(values, functions.Rebalanced());

        // Version 1 holds converged pairs, but nothing of the rest of the spectrum.
        if (checkpoint.Version == 1)
            return Followed.Establish(job, asked, pairs);
        var surroundings = new Surroundings(
            reader.ReadComplexes(),
            reader.ReadDouble(),
            new Completeness(reader.ReadBoolean(), reader.ReadString(), reader.ReadString(), reader.ReadInt64())
        );
        return new Followed(asked, pairs, skip, established, surroundings);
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
            throw new InputException($"The checkpoint does not fit this mesh. {Checkpoint.WayOut}");
        functions.CopyToGhosts();
        return functions;
    }
}
