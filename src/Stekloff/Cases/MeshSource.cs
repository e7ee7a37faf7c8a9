using Stekloff.Distribution;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using Stekloff.Meshing;
using Stekloff.Reading;

namespace Stekloff.Cases;

/// <summary>Gets a case's mesh onto the ranks. Only the first rank touches the disk or runs Gmsh.</summary>
internal static class MeshSource
{
    /// <summary>
    /// A smaller file has under about 200,000 cells, which cost a rank less memory than .NET, MPI and PETSc do. Tests
    /// lower this.
    /// </summary>
    public static long LeastBytesInParts { get; set; } = 8_000_000;

    /// <summary>Collective.</summary>
    /// <param name="asInVersion1">Whether to mesh a geometry as the checkpoints of format version 1 need it.</param>
    public static DistributedInput Read(Comm comm, CaseDefinition definition, Notes notes, bool asInVersion1 = false)
    {
        if (comm.Size > 1 && definition.Mesh.File is string path && comm.Any(comm.IsRoot && IsLarge(path)))
        {
            try
            {
                return PartReader.Read(comm, path, definition.Mesh.Scale!.Value);
            }
            catch (InputException obstacle)
            {
                // Only the whole mesh shows whether that is a fault, and how to word it.
                notes.Remarks.Add($"Every rank holds all of {path}, since {obstacle.Message}.");
            }
        }
        return DistributedInput.Whole(comm, ReadWhole(comm, definition, asInVersion1));
    }

    /// <summary>Not for a pipe, which could be read only once, nor for a file that will be refused.</summary>
    private static bool IsLarge(string path) =>
        InputFiles.Length(path) is > 0 and <= Limits.MeshBytes and long length && length >= LeastBytesInParts;

    private static InputMesh ReadWhole(Comm comm, CaseDefinition definition, bool asInVersion1)
    {
        if (definition.Mesh is { Domain: string name } mesh)
            return comm.Together(() =>
                BuiltInDomain.Named(name).Build(mesh.Cells!.Value, mesh.Diagonal == "falling", mesh.Scale!.Value)
            );

        string path = definition.Mesh.File!;
        byte[] bytes = comm.FromRoot(() => InputFiles.Read(path, "mesh file", Limits.MeshBytes));
        MeshFormat format = MeshReader.Recognise(bytes);
        bool isScript =
            format == MeshFormat.Geometry
            || (
                format == MeshFormat.Unknown
                && bytes.Length > 0
                && path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase)
            );
        if (isScript)
            return asInVersion1
                ? Version1Mesher.Mesh(comm, RequestOf(definition))
                : new GeometryMesher(comm, RequestOf(definition)).Mesh();

        var companions = new Dictionary<string, byte[]>();
        foreach (string extension in format == MeshFormat.Triangle ? MeshReader.Companions : [])
        {
            string? other = new[] { extension, extension.ToUpperInvariant() }
                .Select(ending => Path.ChangeExtension(path, ending))
                .FirstOrDefault(File.Exists);
            if (comm.Any(comm.IsRoot && other is not null))
                companions[extension] = comm.FromRoot(() => InputFiles.Read(other!, "mesh file", Limits.MeshBytes));
        }
        return comm.Together(() =>
            MeshReader.Read(bytes, path, definition.Mesh.Scale!.Value, companions.GetValueOrDefault)
        );
    }

    private static MeshRequest RequestOf(CaseDefinition definition) =>
        new(
            definition.Mesh.File!,
            definition.Mesh.Scale!.Value,
            Catalogue.MethodOf(definition).Traits.Adapts,
            ShapeOrder: (definition.Element.Order ?? 1) + Catalogue.TypeOf(definition).ExtraShapeOrder,
            IsRefined: definition.Mesh.Refinements > 0 || definition.Method.Ratio > 1,
            definition.Method.Tolerance
        );
}
