using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>A cell as VTK describes it.</summary>
/// <param name="Type">VTK's number for its kind.</param>
internal sealed record VtkCell(int Type, int[] Nodes)
{
    /// <summary>The numbers of the regions or boundaries that it is in.</summary>
    public int[] Tags { get; set; } = [];
}

/// <summary>Points, and cells with their tags: what VTK, VTU and XDMF files all hold.</summary>
internal sealed class VtkGrid(string source)
{
    /// <summary>What converters and tutorials call the array of tags, the likeliest first.</summary>
    private static readonly string[] TagNames =
    [
        "gmsh:physical",
        "medit:ref",
        "region",
        "cell_tags",
        "name_to_read",
        "subdomains",
        "CellEntityIds",
        "MaterialID",
    ];

    /// <summary>Parts of the names of arrays that number something else.</summary>
    private static readonly string[] OtherNames = ["gmsh:", "vtk", "rank", "partition", "original", "global"];

    private readonly RawMesh _mesh = new(source);

    public List<VtkCell> Cells { get; } = [];

    public int PointCount => _mesh.PointCount;

    /// <summary>Whether it is a surface in space, and so is to be filled.</summary>
    public bool IsSurface =>
        Cells.TrueForAll(cell => VtkCellType.DimensionOf(cell.Type) < 3) && !FlatCoordinates.LieInAPlane(_mesh.Points);

    /// <summary>Whether an array may hold tags, and so is worth decoding.</summary>
    public static bool MayBeTags(string name) =>
        Rank(name) < TagNames.Length
        || !Array.Exists(OtherNames, other => name.Contains(other, StringComparison.OrdinalIgnoreCase));

    public MeshException Damaged(string fault) => new($"{source} is truncated or damaged: {fault}. Save it again.");

    /// <param name="width">The coordinates of each.</param>
    public void AddPoints(double[] coordinates, int width)
    {
        if (width is not (2 or 3) || coordinates.Length % width != 0)
            throw Damaged("its points do not have two or three coordinates each");
        if (!Array.TrueForAll(coordinates, double.IsFinite))
            throw Damaged("a coordinate is not finite");
        for (int start = 0; start < coordinates.Length; start += width)
            _mesh.AddPoint(Point3.Of(coordinates.AsSpan(start, width)));
    }

    /// <param name="firstPoint">What the numbers of its nodes count from.</param>
    public VtkCell Cell(double type, ReadOnlySpan<double> numbers, int firstPoint = 0)
    {
        int[] nodes = new int[numbers.Length];
        for (int k = 0; k < nodes.Length; k++)
        {
            if (!double.IsInteger(numbers[k]) || numbers[k] < 0 || numbers[k] >= PointCount - firstPoint)
                throw Damaged($"a cell names point {numbers[k]}, but there are {PointCount - firstPoint}");
            nodes[k] = firstPoint + (int)numbers[k];
        }
        return new VtkCell((int)type, nodes);
    }

    /// <summary>Adds cells whose nodes stand in one list.</summary>
    /// <param name="ends">Where each one's nodes end there.</param>
    public void AddCells(double[] nodes, double[] ends, Func<int, double> typeOf, int firstPoint = 0)
    {
        for (int cell = 0; cell < ends.Length; cell++)
        {
            double start = cell == 0 ? 0 : ends[cell - 1];
            if (!(start <= ends[cell] && ends[cell] <= nodes.Length))
                throw Damaged("the offsets of its cells do not fit their list of nodes");
            Cells.Add(Cell(typeOf(cell), nodes.AsSpan((int)start..(int)ends[cell]), firstPoint));
        }
    }

    /// <summary>Gives some cells their tags, from the likeliest array that has a whole number for each.</summary>
    public void Tag(List<VtkCell> cells, List<(string Name, double[] Values)> arrays)
    {
        (string Name, double[] Values)[] usable =
        [
            .. arrays
                .Where(array => MayBeTags(array.Name) && array.Values.Length == cells.Count)
                .Where(array => Array.TrueForAll(array.Values, tag => tag == (int)tag))
                .OrderBy(array => Rank(array.Name)),
        ];
        if (usable.Length == 0)
            return;
        string choice =
            $"{source} has several arrays of whole numbers on its cells. {Scanning.Quoted(usable[0].Name)} is taken "
            + "for the tags. To use another, name it \"region\".";
        if (usable.Length > 1 && Rank(usable[0].Name) == TagNames.Length && !_mesh.Warnings.Contains(choice))
            _mesh.Warnings.Add(choice);
        for (int cell = 0; cell < cells.Count; cell++)
            cells[cell].Tags = [(int)usable[0].Values[cell]];
    }

    /// <summary>Makes one of the points in each place, as the pieces that ranks have written need.</summary>
    public void JoinPieces()
    {
        var first = new Dictionary<Point3, int>();
        int[] joined = Arrays.Of(PointCount, k => first.TryAdd(_mesh.Point(k), k) ? k : first[_mesh.Point(k)]);
        foreach (VtkCell cell in Cells)
            joined.At(cell.Nodes).CopyTo(cell.Nodes, 0);
    }

    public RawMesh ToMesh()
    {
        foreach ((int number, VtkCell cell) in Cells.Index())
        {
            int dimension = VtkCellType.DimensionOf(cell.Type);
            bool isTagged = dimension > 0 && cell.Tags.Length > 0;
            TagTable? tags = isTagged ? _mesh.Simplices(dimension).Tags : null;
            int label = cell.Tags is [int tag] ? tags?.LabelOf(tag) ?? 0 : tags?.LabelOf(cell.Tags) ?? 0;
            if (!VtkCellType.TryAdd(_mesh, cell, label, number))
                throw Unsupported(number, cell);
        }
        for (int dimension = 1; dimension <= 3; dimension++)
            _mesh.Simplices(dimension).Tags.WhyNone = "It has no array of whole numbers on those cells.";
        return SolidSplitter.Split(_mesh);
    }

    public RawSurface ToSurface()
    {
        var surface = new RawSurface(source);
        surface.Points.AddRange(Arrays.Of(PointCount, _mesh.Point));
        foreach ((int number, VtkCell cell) in Cells.Index())
        {
            if (VtkCellType.DimensionOf(cell.Type) == 2)
                Array.ForEach(VtkCellType.Polygons(cell) ?? throw Unsupported(number, cell), surface.AddFace);
        }
        return surface;
    }

    private static int Rank(string name) =>
        Array.FindIndex(TagNames, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int rank
            ? rank
            : TagNames.Length;

    private MeshException Unsupported(int number, VtkCell cell) =>
        new(
            $"{source}: cell {number}, of VTK type {cell.Type} with {cell.Nodes.Length} nodes, is not supported here. "
                + "Use triangles or tetrahedra, and straight ones on a surface that is to be filled."
        );
}
