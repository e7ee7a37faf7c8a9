using System.Text.RegularExpressions;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>Geomview's OFF, as text. Colours, normals and texture coordinates are passed over.</summary>
internal static partial class OffReader
{
    /// <summary>The first word. Some collections leave no blank between it and the count of vertices.</summary>
    [GeneratedRegex(@"^(?:ST)?C?N?OFF(?=\d*$)", RegexOptions.IgnoreCase)]
    public static partial Regex Keyword();

    public static RawSurface Read(Scanner scanner)
    {
        var surface = new RawSurface(scanner.Source);
        string first = scanner.Word();
        scanner.Position -= first.Length - Keyword().Match(first).Length;
        if (scanner.AtLetter)
            throw scanner.Error("only OFF files in text are read. Save it so, or as STL or PLY.");
        int vertices = scanner.Count("vertices", numbersEach: 3);
        int faces = scanner.Count("faces", numbersEach: 1);
        surface.RefuseTooMany(faces);
        scanner.Line();
        while (surface.Points.Count < vertices)
        {
            surface.Points.Add(scanner.AtEnd ? throw scanner.Truncated() : scanner.PointOnLine());
            scanner.Line();
        }
        while (surface.Faces.Count < faces)
        {
            surface.AddFace(Arrays.Of(scanner.Count("corners", 1), _ => scanner.Vertex(scanner.Integer(), vertices)));
            scanner.Line();
        }
        return surface;
    }
}
