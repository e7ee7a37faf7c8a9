namespace Stekloff.Fem.Formats;

internal enum MeshFormat
{
    Unknown,
    Gmsh,
    Medit,
    FreeFem,
    Triangle,
    Vtk,
    Vtu,
    Xdmf,
    StlText,
    StlBinary,
    Obj,
    Off,
    Ply,
    Geometry,
    Step,
    Brep,
}

/// <summary>Tells the formats of files apart by their content.</summary>
internal static class MeshFormats
{
    /// <summary>
    /// How much of a file is looked at for its format: room for a long comment, but not the whole mesh.
    /// </summary>
    public const int HeadBytes = 1 << 20;

    /// <summary>On the first line of a FreeFEM, Triangle or TetGen file.</summary>
    private const int MostCounts = 4;

    /// <param name="path">
    /// Its extension decides where the content shows nothing, so that the fault can be named.
    /// </param>
    public static MeshFormat Recognise(byte[] bytes, string path = "")
    {
        if (StlReader.IsWholeBinary(bytes))
            return MeshFormat.StlBinary;
        ArraySegment<byte> text = TextFiles.AsUtf8(bytes);
        Scanner Head() => new(text[..Math.Min(text.Count, HeadBytes)], "");
        MeshFormat format = Head().AtEnd ? MeshFormat.Unknown : BySignature(Head()) ?? ByLayout(Head());
        if (format != MeshFormat.Unknown || bytes.Length == 0)
            return format;
        return Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".geo" => MeshFormat.Geometry,
            ".obj" => MeshFormat.Obj,
            ".stl" when bytes.Contains((byte)0) => MeshFormat.StlBinary,
            _ => MeshFormat.Unknown,
        };
    }

    /// <summary>For the formats that name themselves.</summary>
    private static MeshFormat? BySignature(Scanner head)
    {
        if (head.StartsWith("# vtk DataFile"u8))
            return MeshFormat.Vtk;
        string first = head.Word();
        bool Is(string word) => first.Equals(word, StringComparison.OrdinalIgnoreCase);
        if (first == "$MeshFormat" || head.Contains("$MeshFormat"u8))
            return MeshFormat.Gmsh;
        if (Is("MeshVersionFormatted") || first == "Dimension")
            return MeshFormat.Medit;
        if (
            first.StartsWith('<')
            && (first.StartsWith("<VTKFile", StringComparison.Ordinal) || head.Contains("<VTKFile"u8))
        )
            return MeshFormat.Vtu;
        if (first.StartsWith('<') && (first.StartsWith("<Xdmf", StringComparison.Ordinal) || head.Contains("<Xdmf"u8)))
            return MeshFormat.Xdmf;
        if (first.StartsWith("ISO-10303-21", StringComparison.OrdinalIgnoreCase))
            return MeshFormat.Step;
        if (first is "DBRep_DrawableShape" or "CASCADE")
            return MeshFormat.Brep;
        if (Is("ply"))
            return MeshFormat.Ply;

        // These words could also be a script's first variable.
        if (!head.AtEnd && (head.StartsWith("="u8) || head.StartsWith("["u8) || head.StartsWith("()"u8)))
            return null;
        if (Is("solid"))
            return head.Contains("\0"u8) ? MeshFormat.StlBinary : MeshFormat.StlText;
        if (first.Contains("OFF", StringComparison.OrdinalIgnoreCase) && OffReader.Keyword().IsMatch(first))
            return MeshFormat.Off;
        return ObjReader.Openings.Contains(first) ? MeshFormat.Obj : null;
    }

    private static MeshFormat ByLayout(Scanner head)
    {
        int words = head.WordsOnLine();
        string[] first = [.. Enumerable.Range(0, Math.Min(words, MostCounts + 1)).Select(_ => head.Word())];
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
}
