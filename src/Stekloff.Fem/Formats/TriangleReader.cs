using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>
/// The .node and .ele files of Triangle and TetGen, with boundary markers from an .edge or .face file.
/// </summary>
internal static class TriangleReader
{
    private const int CurvedTriangle = 6;
    private const int CurvedTetrahedron = 10;

    /// <param name="open">The file with a given extension, or null if there is none.</param>
    public static RawMesh Read(string source, Func<string, Scanner?> open)
    {
        Scanner Required(string extension) =>
            open(extension)
            ?? throw new MeshException(
                $"{source} looks like a Triangle or TetGen mesh, but "
                    + $"{Path.ChangeExtension(source, extension)} is missing. Put both files in one folder."
            );
        var mesh = new RawMesh(source);
        Scanner points = Required(".node");
        Scanner elements = Required(".ele");

        int count = points.Count("nodes", numbersEach: 3);
        int dimension = points.Integer() is (2 or 3) and long given
            ? (int)given
            : throw points.Error("the dimension must be 2 or 3.");
        long extras = Optional(points) + Optional(points);
        var nodes = new NodeNumbers(points);
        nodes.Expect(count);
        for (; count > 0; count--)
        {
            nodes.Add(points.Integer());
            mesh.AddPoint(points.Real(), points.Real(), dimension == 3 ? points.Real() : 0);
            points.Skip(extras);
        }

        count = elements.Count("elements", numbersEach: 4);
        long size = elements.Integer();
        long attributes = Optional(elements);
        bool hasTriangles = size is 3 or CurvedTriangle;
        bool hasTetrahedra = dimension == 3 && size is 4 or CurvedTetrahedron;
        if (!hasTriangles && !hasTetrahedra)
            throw elements.Error($"elements with {size} nodes are not supported. Use triangles or tetrahedra.");
        int cellDimension = hasTriangles ? 2 : 3;
        ReadElements(elements, nodes, mesh.Simplices(cellDimension), count, cellDimension + 1, size, attributes);

        if (open(cellDimension == 2 ? ".edge" : ".face") is Scanner facets)
            ReadElements(
                facets,
                nodes,
                mesh.Simplices(cellDimension - 1),
                facets.Count("facets", numbersEach: 3),
                cellDimension,
                size == CurvedTetrahedron ? CurvedTriangle : cellDimension,
                Optional(facets)
            );
        return mesh;
    }

    private static long Optional(Scanner scanner) => scanner.AtLineEnd ? 0 : scanner.Integer();

    /// <summary>The last attribute is the region or the marker. Any further nodes only halve straight edges.</summary>
    private static void ReadElements(
        Scanner scanner,
        NodeNumbers nodes,
        RawSimplices simplices,
        int count,
        int corners,
        long size,
        long attributes
    )
    {
        Span<int> places = stackalloc int[corners];
        nodes.Scanner = scanner;
        for (; count > 0; count--)
        {
            long id = scanner.Integer();
            nodes.Read(places);
            scanner.Skip(size - corners + Math.Max(0, attributes - 1));
            double tag = attributes > 0 ? scanner.Real() : double.NaN;
            simplices.Add(
                places,
                double.IsInteger(tag) && Math.Abs(tag) < int.MaxValue ? simplices.Tags.LabelOf((int)tag) : 0,
                id
            );
            while (!scanner.AtLineEnd)
                scanner.Word();
        }
        if (!scanner.AtEnd)
            throw scanner.Error("there is more here than the first line announces. Save the mesh again.");
    }
}
