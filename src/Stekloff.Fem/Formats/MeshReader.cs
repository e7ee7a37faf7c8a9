using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>What a file holds: cells, or else a surface that is yet to be filled with some.</summary>
internal sealed record FileContent(RawMesh? Mesh, RawSurface? Surface)
{
    public static implicit operator FileContent(RawMesh mesh) => new(mesh, null);

    public static implicit operator FileContent(RawSurface surface) => new(null, surface);

    public static implicit operator FileContent(VtkGrid grid) => grid.IsSurface ? grid.ToSurface() : grid.ToMesh();
}

/// <summary>Reads a mesh or a surface in any format.</summary>
internal static class MeshReader
{
    /// <summary>Of a file, and of each array that is unpacked from one.</summary>
    public const long MostBytes = 2_000_000_000;

    /// <summary>For a file that holds cells.</summary>
    /// <param name="companion">See <see cref="Content"/>.</param>
    public static InputMesh Read(byte[] bytes, string source, double scale = 1, Func<string, byte[]?>? companion = null)
    {
        RawMesh? raw = Content(bytes, source, companion).Mesh;
        return InputMesh.Inspect(
            raw ?? throw new MeshException($"{source} is a surface, with no cells."),
            scale,
            out _
        );
    }

    /// <param name="companion">The bytes of the file with the same name and another extension, or null.</param>
    /// <param name="open">The bytes of a file that this one names, or null if there is no such file.</param>
    public static FileContent Content(
        byte[] bytes,
        string source,
        Func<string, byte[]?>? companion = null,
        Func<string, byte[]?>? open = null
    )
    {
        Scanner Text() => new(TextFiles.AsUtf8(bytes), source);
        Scanner? Companion(string extension)
        {
            if (companion?.Invoke(extension) is byte[] other)
                return new Scanner(TextFiles.AsUtf8(other), Path.ChangeExtension(source, extension));

            // The named file may have any extension of its own.
            return extension == (Text().WordsOnLine() == 3 ? ".ele" : ".node") ? Text() : null;
        }
        byte[] Named(string path) =>
            open?.Invoke(path)
            ?? throw new MeshException(
                $"{source} keeps its data in {path.ReplaceLineEndings(" ")}, which is missing. Copy both files."
            );
        return MeshFormats.Recognise(bytes, source) switch
        {
            MeshFormat.Gmsh => new GmshReader(Text()).Read(),
            MeshFormat.Medit => new TableReader(Text()).ReadMedit(),
            MeshFormat.FreeFem => new TableReader(Text()).ReadFreeFem(),
            MeshFormat.Triangle => TriangleReader.Read(source, Companion),
            MeshFormat.Vtk => new VtkReader(Text()).Read(),
            MeshFormat.Vtu => new VtuReader(source, Named).Read(bytes),
            MeshFormat.Xdmf => new XdmfReader(source, Named).Read(bytes),
            MeshFormat.StlText => new StlReader(source).ReadText(Text()),
            MeshFormat.StlBinary => new StlReader(source).ReadBinary(bytes),
            MeshFormat.Obj => ObjReader.Read(Text()),
            MeshFormat.Off => OffReader.Read(Text()),
            MeshFormat.Ply => new PlyReader(Text()).Read(),
            _ => throw new MeshException(
                $"{source} is {(Text().AtEnd ? "empty" : "not a mesh in a known format")}. Use a closed surface (STL, "
                    + "OBJ, OFF, PLY), a CAD file (STEP, BREP), a Gmsh .geo script, Gmsh MSH 2.2 or 4.1, VTK, VTU, "
                    + "XDMF, FreeFEM .msh, Medit .mesh as text, or Triangle or TetGen .node and .ele."
            ),
        };
    }

    /// <summary>The bytes of a packed array, refused before they are allocated if they are too many.</summary>
    public static int CheckedLength(double bytes, string source) =>
        bytes <= MostBytes
            ? (int)bytes
            : throw new MeshException(
                $"{source} has an array that unpacks to more than the limit of {MostBytes / 1e6:N0} MB. "
                    + "Give a coarser mesh, and refine it with mesh.refinements."
            );
}
