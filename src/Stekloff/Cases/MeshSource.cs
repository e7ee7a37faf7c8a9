using Stekloff.Fem.Domains;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Cases;

/// <summary>Gets a case's mesh onto every rank. Only the first rank touches the disk or runs Gmsh.</summary>
internal static class MeshSource
{
    /// <summary>Collective.</summary>
    public static InputMesh Read(Comm comm, CaseDefinition definition)
    {
        if (definition.Mesh is { Domain: string name } mesh)
            return comm.Together(() => BuiltInDomain.Named(name).Build(mesh.Cells!.Value, mesh.Diagonal == "falling", mesh.Scale!.Value));

        string path = definition.Mesh.File!;
        byte[] bytes = comm.FromRoot(() =>
        {
            byte[] content = InputFiles.Read(path, "mesh file", Limits.MeshBytes);
            MeshFormat format = MeshReader.Recognise(content);
            bool isScript =
                format == MeshFormat.Geometry
                || (format == MeshFormat.Unknown && content.Length > 0 && path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase));
            return isScript ? GmshProgram.Mesh(path, content, OrderFor(definition)) : content;
        });

        var companions = new Dictionary<string, byte[]>();
        foreach (string extension in MeshReader.Recognise(bytes) == MeshFormat.Triangle ? MeshReader.Companions : [])
        {
            string? other = new[] { extension, extension.ToUpperInvariant() }
                .Select(ending => Path.ChangeExtension(path, ending))
                .FirstOrDefault(File.Exists);
            if (comm.Any(comm.IsRoot && other is not null))
                companions[extension] = comm.FromRoot(() => InputFiles.Read(other!, "mesh file", Limits.MeshBytes));
        }
        return comm.Together(() => MeshReader.Read(bytes, path, definition.Mesh.Scale!.Value, companions.GetValueOrDefault));
    }

    /// <summary>
    /// Refined linear elements need curved cells too, or they would converge to a polygon. No estimate sees the error of
    /// the mesh's own shape, so a tolerance asks for an order that leaves that error far below it.
    /// </summary>
    private static GeometryOrder OrderFor(CaseDefinition definition)
    {
        MethodSettings method = definition.Method;
        if (method.Name is "auto" or "adaptive")
            return new GeometryOrder(1, LeastInPlane: 8, LeastInSolid: method.Tolerance < 1e-5 ? 6 : 4);
        int order = definition.Element.Order!.Value + (definition.Problem.IsMixed ? 1 : 0);
        return new GeometryOrder(Math.Max(order, definition.Mesh.Refinements > 0 || method.Ratio > 1 ? 2 : 1));
    }
}
