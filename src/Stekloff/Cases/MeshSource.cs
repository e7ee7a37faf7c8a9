using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Cases;

/// <summary>Gets a case's mesh file onto every rank. Only the first rank touches the disk or runs Gmsh.</summary>
internal static class MeshSource
{
    /// <summary>Collective.</summary>
    public static InputMesh Read(Comm comm, CaseDefinition definition)
    {
        string path = definition.Mesh.File!;
        byte[] bytes = comm.FromRoot(() =>
        {
            byte[] content = InputFiles.Read(path, "mesh file", Limits.MeshBytes);
            MeshFormat format = MeshReader.Recognise(content);
            bool isScript = format == MeshFormat.Geometry || (format == MeshFormat.Unknown && content.Length > 0 && path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase));
            return isScript ? GmshProgram.Mesh(path, content, GeometryOrder(definition)) : content;
        });

        var companions = new Dictionary<string, byte[]>();
        foreach (string extension in MeshReader.Recognise(bytes) == MeshFormat.Triangle ? MeshReader.Companions : [])
        {
            string? other = new[] { extension, extension.ToUpperInvariant() }.Select(ending => Path.ChangeExtension(path, ending)).FirstOrDefault(File.Exists);
            if (comm.Any(comm.IsRoot && other is not null))
                companions[extension] = comm.FromRoot(() => InputFiles.Read(other!, "mesh file", Limits.MeshBytes));
        }
        return comm.Together(() => MeshReader.Read(bytes, path, definition.Mesh.Scale!.Value, companions.GetValueOrDefault));
    }

    /// <summary>Refined linear elements need curved cells too, or they would converge to a polygon.</summary>
    private static int GeometryOrder(CaseDefinition definition) =>
        Math.Max(definition.Element.Order!.Value, definition.Mesh.Refinements + definition.Method.Refinements > 0 ? 2 : 1);
}
