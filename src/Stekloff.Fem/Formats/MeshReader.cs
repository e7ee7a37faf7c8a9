using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

internal enum MeshFormat
{
    Unknown,
    Gmsh,
    Medit,
    FreeFem,
    Triangle,
    Geometry,
}

/// <summary>Tells mesh formats apart by their content, and reads them.</summary>
internal static class MeshReader
{
    /// <summary>
    /// How much of a file is looked at for its format: room for a long comment, but not the whole mesh.
    /// </summary>
    private const int HeadBytes = 1 << 20;

    /// <summary>On the first line of a FreeFEM, Triangle or TetGen file.</summary>
    private const int MostCounts = 4;

    /// <summary>The extensions of the files that may go with a Triangle or TetGen file.</summary>
    public static string[] Companions { get; } = [".node", ".ele", ".edge", ".face"];

    public static MeshFormat Recognise(byte[] bytes)
    {
        ArraySegment<byte> text = TextFiles.AsUtf8(bytes);
        var head = new Scanner(text[..Math.Min(text.Count, HeadBytes)], "");
        if (head.AtEnd)
            return MeshFormat.Unknown;
        int words = head.WordsOnLine();
        string[] first = [.. Enumerable.Range(0, Math.Min(words, MostCounts + 1)).Select(_ => head.Word())];
        if (first[0] == "$MeshFormat" || head.Contains("$MeshFormat"u8))
            return MeshFormat.Gmsh;
        if (first[0].Equals("MeshVersionFormatted", StringComparison.OrdinalIgnoreCase) || first[0] == "Dimension")
            return MeshFormat.Medit;
        if (words is >= 2 and <= MostCounts && Array.TrueForAll(first, word => long.TryParse(word, out _)))
        {
            // Three counts open both a FreeFEM mesh and an .ele file, whose second is the nodes per element.
            bool listsElements =
                words == 3
                && first[1] is "3" or "4" or "6" or "10"
                && int.TryParse(first[2], out int attributes)
                && head.WordsOnLine() == 1 + int.Parse(first[1]) + attributes;
            return words != 3 || listsElements ? MeshFormat.Triangle : MeshFormat.FreeFem;
        }
        return !head.Contains("\0"u8) && (head.Contains(";"u8) || first[^1].EndsWith(';'))
            ? MeshFormat.Geometry
            : MeshFormat.Unknown;
    }

    /// <param name="companion">The bytes of the file with the same name and another extension, or null.</param>
    public static InputMesh Read(byte[] bytes, string source, double scale = 1, Func<string, byte[]?>? companion = null)
    {
        var scanner = new Scanner(TextFiles.AsUtf8(bytes), source);
        Scanner? Open(string extension)
        {
            if (companion?.Invoke(extension) is byte[] other)
                return new Scanner(TextFiles.AsUtf8(other), Path.ChangeExtension(source, extension));

            // The named file may have any extension of its own.
            var named = new Scanner(TextFiles.AsUtf8(bytes), source);
            return extension == (named.WordsOnLine() == 3 ? ".ele" : ".node") ? named : null;
        }
        RawMesh raw = Recognise(bytes) switch
        {
            MeshFormat.Gmsh => new GmshReader(scanner).Read(),
            MeshFormat.Medit => new TableReader(scanner).ReadMedit(),
            MeshFormat.FreeFem => new TableReader(scanner).ReadFreeFem(),
            MeshFormat.Triangle => TriangleReader.Read(source, Open),
            _ => throw new MeshException(
                $"{source} is {(scanner.AtEnd ? "empty" : "not a mesh in a known format")}. "
                    + "Use Gmsh MSH 2.2 or 4.1, a Gmsh .geo script, "
                    + "FreeFEM .msh, Medit .mesh as text, or Triangle or TetGen .node and .ele."
            ),
        };
        return InputMesh.Inspect(raw, scale, out _);
    }
}
