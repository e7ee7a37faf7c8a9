namespace Stekloff.Fem.Meshes;

/// <summary>A kind of cell with quadrilateral faces, numbered as Gmsh does, on a part of the unit cube.</summary>
/// <param name="Faces">Each one's corners, anticlockwise from outside.</param>
internal sealed record SolidShape(string Name, string Plural, Point3[] Corners, int[][] Edges, int[][] Faces)
{
    public static SolidShape Hexahedron { get; } =
        new(
            "hexahedron",
            "hexahedra",
            Places("000 100 110 010 001 101 111 011"),
            Lists("01 03 04 12 15 23 26 37 45 47 56 67"),
            Lists("0321 0154 0473 1265 2376 4567")
        );

    public static SolidShape Prism { get; } =
        new(
            "prism",
            "prisms",
            Places("000 100 010 001 101 011"),
            Lists("01 02 03 12 14 25 34 35 45"),
            Lists("021 345 0143 0352 1254")
        );

    public static SolidShape Pyramid { get; } =
        new(
            "pyramid",
            "pyramids",
            Places("000 100 110 010 001"),
            Lists("01 03 04 12 14 23 24 34"),
            Lists("014 304 124 234 0321")
        );

    public Point3 Centre => Point3.Mean(Corners);

    /// <summary>Lists of corners, from words that have a digit for each.</summary>
    public static int[][] Lists(string words) =>
        Array.ConvertAll(words.Split(' '), word => Arrays.Of(word.Length, k => word[k] - '0'));

    private static Point3[] Places(string words) =>
        Array.ConvertAll(Lists(words), place => new Point3(place[0], place[1], place[2]));
}
