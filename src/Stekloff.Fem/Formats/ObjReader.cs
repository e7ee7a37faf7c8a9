using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>Wavefront's OBJ: its vertices, faces and groups. Textures, normals and materials are passed over.</summary>
internal static class ObjReader
{
    /// <summary>The statements that a file can begin with.</summary>
    public static string[] Openings { get; } = ["v", "vn", "vt", "f", "o", "g", "s", "mtllib", "usemtl"];

    public static RawSurface Read(Scanner scanner)
    {
        var surface = new RawSurface(scanner.Source);
        (int Vertex, int Position) highest = (-1, 0);
        while (!scanner.AtEnd)
        {
            switch (scanner.Word().ToLowerInvariant())
            {
                case "v":
                    surface.Points.Add(scanner.PointOnLine());
                    break;
                case "f":
                    int[] face = ReadFace(scanner, surface.Points.Count);
                    highest = face.Max() > highest.Vertex ? (face.Max(), scanner.Position) : highest;
                    surface.AddFace(face);
                    break;
                case "g" or "o":
                    surface.BeginGroup(scanner.Line());
                    continue;
                case "surf":
                    throw scanner.Error("it has a free-form surface. Save it as polygons, or as STEP.");
            }
            scanner.Line();
        }

        // A face may come before its vertices.
        scanner.Position = highest.Position;
        if (surface.Faces.Count > 0)
            scanner.Vertex(highest.Vertex + 1.0, surface.Points.Count, first: 1);
        return surface;
    }

    /// <param name="count">Of the vertices so far, from which a negative number counts back.</param>
    private static int[] ReadFace(Scanner scanner, int count)
    {
        List<int> vertices = [];
        while (!scanner.AtLineEnd)
        {
            string word = scanner.Word();
            if (word == "\\")
            {
                scanner.Line();
                continue;
            }
            if (!int.TryParse(word.Split('/')[0], out int number))
                throw scanner.Error(
                    $"expected the number of a vertex but found {Scanning.Quoted(word)}. Save it again."
                );
            if (number == 0 || number < -count)
                scanner.Vertex(number, count, first: 1);
            vertices.Add(number > 0 ? number - 1 : count + number);
        }
        return vertices.Count > 0 ? [.. vertices] : throw scanner.Error("a face has no vertices. Save the file again.");
    }
}
