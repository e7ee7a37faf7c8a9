using System.Xml.Linq;

namespace Stekloff.Fem.Formats;

/// <summary>
/// XDMF, with its arrays in the text, in HDF5 or in plain binary files. The first grid is the mesh. Later grids that
/// list some of its cells or facets again give them tags, as DOLFINx writes those.
/// </summary>
/// <param name="open">Gives a file that this one names.</param>
internal sealed class XdmfReader(string source, Func<string, byte[]> open)
{
    /// <summary>XDMF's name and number for each kind of cell, VTK's number, and its corners and nodes.</summary>
    private static readonly Kind[] Kinds =
    [
        new("polyvertex", 1, VtkCellType.Vertex, 1, 1),
        new("polyline", 2, VtkCellType.Line, 2, 2),
        new("triangle", 4, VtkCellType.Triangle, 3, 3),
        new("quadrilateral", 5, VtkCellType.Quadrilateral, 4, 4),
        new("tetrahedron", 6, VtkCellType.Tetrahedron, 4, 4),
        new("pyramid", 7, VtkCellType.Pyramid, 5, 5),
        new("wedge", 8, VtkCellType.Wedge, 6, 6),
        new("hexahedron", 9, VtkCellType.Hexahedron, 8, 8),
        new("edge_3", 34, VtkCellType.QuadraticLine, 2, 3),
        new("quadrilateral_9", 35, VtkCellType.BiquadraticQuadrilateral, 4, 9),
        new("triangle_6", 36, VtkCellType.QuadraticTriangle, 3, 6),
        new("quadrilateral_8", 37, VtkCellType.QuadraticQuadrilateral, 4, 8),
        new("tetrahedron_10", 38, VtkCellType.QuadraticTetrahedron, 4, 10),
        new("pyramid_13", 39, VtkCellType.QuadraticPyramid, 5, 13),
        new("wedge_15", 40, VtkCellType.QuadraticWedge, 6, 15),
        new("hexahedron_20", 48, VtkCellType.QuadraticHexahedron, 8, 20),
        new("hexahedron_27", 50, VtkCellType.TriquadraticHexahedron, 8, 27),
    ];

    private readonly VtkGrid _grid = new(source);
    private readonly Dictionary<string, byte[]> _files = [];

    public VtkGrid Read(byte[] bytes)
    {
        XElement root = XmlFiles.Root(TextFiles.AsUtf8(bytes), source);
        List<XElement> grids = [.. root.Descendants("Grid").Where(grid => grid.Element("Topology") is not null)];
        XElement mesh = grids.Find(grid => grid.Element("Geometry") is not null)
            ?? throw new MeshException(
                $"{source} has no grid with both a Topology and a Geometry. Write the mesh into the same file."
            );
        XElement geometry = mesh.Element("Geometry")!;
        string layout = geometry.Text("GeometryType") + geometry.Text("Type");
        if (layout is not ("XY" or "XYZ" or ""))
            throw new MeshException($"{source} lists its points as {Scanning.Quoted(layout)}. Save them as XY or XYZ.");
        _grid.AddPoints(Data(geometry), layout == "XY" ? 2 : 3);
        _grid.Cells.AddRange(TaggedCells(mesh));

        // A grid with points of its own is another mesh, or this one at another time.
        string Points(XElement grid) => (grid.Element("Geometry") ?? geometry).Value.Trim();
        grids.RemoveAll(grid => grid == mesh || (Points(grid) != Points(mesh) && Points(grid) != ""));
        if (grids.Count > 0)
            AddTags([.. grids.SelectMany(TaggedCells)]);
        return _grid;
    }

    private void AddTags(VtkCell[] tagged)
    {
        static string Name(VtkCell cell)
        {
            Kind kind = Array.Find(Kinds, each => each.VtkType == cell.Type)!;
            return $"{VtkCellType.DimensionOf(cell.Type)} {string.Join(' ', cell.Nodes[..kind.Corners].Order())}";
        }
        Dictionary<string, VtkCell> known = _grid.Cells.DistinctBy(Name).ToDictionary(Name);
        foreach (VtkCell cell in tagged)
        {
            if (known.TryAdd(Name(cell), cell))
                _grid.Cells.Add(cell);
            else
                known[Name(cell)].Tags = [.. known[Name(cell)].Tags.Union(cell.Tags)];
        }
    }

    private List<VtkCell> TaggedCells(XElement grid)
    {
        XElement topology = grid.Element("Topology")!;
        string name = (topology.Text("TopologyType") + topology.Text("Type")).ToLowerInvariant();
        Kind? only = Array.Find(Kinds, kind => kind.Name == name);
        if (only is null && name != "mixed")
            throw Unsupported(name);
        double[] list = Data(topology);
        List<VtkCell> cells = [];
        for (int next = 0; next < list.Length;)
        {
            double number = list[next];
            Kind kind = only ?? Array.Find(Kinds, each => each.Number == number) ?? throw Unsupported($"{number}");

            // In a mixed list, a line has its count of nodes after its number. meshio leaves that out for a vertex.
            next +=
                only is not null ? 0
                : kind.VtkType == VtkCellType.Line ? 2
                : 1;
            if (next + kind.Nodes > list.Length)
                throw _grid.Damaged("its last cell lacks nodes");
            cells.Add(_grid.Cell(kind.VtkType, list.AsSpan(next, kind.Nodes)));
            next += kind.Nodes;
        }
        IEnumerable<XElement> candidates = grid.Elements("Attribute")
            .Where(attribute => attribute.Text("Center") == "Cell" && VtkGrid.MayBeTags(attribute.Text("Name")));
        _grid.Tag(cells, [.. candidates.Select(attribute => (attribute.Text("Name"), Data(attribute)))]);
        return cells;
    }

    private double[] Data(XElement holder)
    {
        XElement? item = holder.Element("DataItem");
        if (item is null || item.HasElements || item.Text("Reference") != "")
            throw new MeshException(
                $"{source}: its {holder.Name} has no plain DataItem. Convert the file with meshio."
            );
        string text = item.Value.Trim();
        double[] values = item.Text("Format") switch
        {
            "HDF" when text.LastIndexOf(':') is > 0 and int colon => HdfArrays.Read(
                Open(text[..colon]),
                Beside(text[..colon]),
                text[(colon + 1)..]
            ),
            "Binary" => TypeOf(item).ReadAll(Open(text), item.Text("Endian") == "Big"),
            _ => NumberText.All(text),
        };
        double announced = NumberText.All(item.Text("Dimensions")).Aggregate(1.0, (size, count) => size * count);
        return values.Length == announced
            ? values
            : throw _grid.Damaged($"its {holder.Name} has {values.Length} numbers, and announces {announced}");
    }

    private NumberType TypeOf(XElement item)
    {
        string name = item.Text("DataType") + item.Text("NumberType");
        int bytes = int.TryParse(item.Text("Precision"), out int precision) ? precision : sizeof(int);
        return NumberType.Named(name.EndsWith("Char", StringComparison.Ordinal) ? name : $"{name}{8 * bytes}")
            ?? throw _grid.Damaged("an array has no known type");
    }

    private byte[] Open(string name) =>
        _files.TryGetValue(name, out byte[]? bytes) ? bytes : _files[name] = open(Beside(name));

    private string Beside(string name) =>
        Path.Combine(Path.GetDirectoryName(source) ?? "", name.ReplaceLineEndings(" "));

    private MeshException Unsupported(string kind) =>
        new($"{source} has cells of the kind {Scanning.Quoted(kind)}. Use triangles or tetrahedra of order 1 or 2.");

    private sealed record Kind(string Name, int Number, int VtkType, int Corners, int Nodes);
}
