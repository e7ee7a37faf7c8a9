namespace Stekloff.Fem.Formats;

/// <summary>VTK's legacy format, as text or binary, with an unstructured grid or polygonal data.</summary>
internal sealed class VtkReader(Scanner scanner)
{
    private static readonly NumberType Whole = new(sizeof(int));

    private readonly VtkGrid _grid = new(scanner.Source);
    private readonly List<(string Name, double[] Values)> _cellArrays = [];
    private (double[] Nodes, double[] Ends) _cells = ([], []);
    private bool _isBinary;

    /// <summary>How many points or cells the arrays that follow are for, and which of the two.</summary>
    private long _rows;
    private bool _isOnCells;

    public VtkGrid Read()
    {
        // The title is free, and may be empty.
        string[] head = [scanner.Line(), scanner.Line()];
        string encoding = Upper();
        if (encoding is not ("ASCII" or "BINARY") && head[1].Length == 0)
        {
            scanner.Line();
            encoding = Upper();
        }
        if (encoding is not ("ASCII" or "BINARY"))
            throw scanner.Error($"expected ASCII or BINARY but found {Scanning.Quoted(encoding)}. Save it again.");
        _isBinary = encoding == "BINARY";
        scanner.SwapsBytes = true;
        scanner.Expect("DATASET");
        if (Upper() is not ("UNSTRUCTURED_GRID" or "POLYDATA") and string kind)
        {
            throw scanner.Error(
                $"its data set is {Scanning.Quoted(kind)}. Save it as an unstructured grid; in ParaView, apply "
                    + "Tetrahedralize first."
            );
        }
        while (!scanner.AtEnd)
            ReadSection(Upper());
        if (_grid.Cells.Count == 0 && _cells.Ends.Length > 0)
            throw scanner.Truncated();
        _grid.Tag(_grid.Cells, _cellArrays);
        return _grid;
    }

    private void ReadSection(string section)
    {
        switch (section)
        {
            case "POINTS":
                _grid.AddPoints(Numbers(3L * scanner.Count("points", 1), scanner.TypeNamed(scanner.Word())), 3);
                break;
            case "CELLS":
                _cells = ReadCells();
                break;
            case "CELL_TYPES":
                double[] types = Numbers(scanner.Count("cells", 1), Whole);
                if (types.Length != _cells.Ends.Length)
                    throw _grid.Damaged("it has not as many types as cells");
                _grid.AddCells(_cells.Nodes, _cells.Ends, cell => types[cell]);
                break;
            case "VERTICES" or "LINES" or "POLYGONS" or "TRIANGLE_STRIPS":
                (double[] nodes, double[] ends) = ReadCells();
                int type = section switch
                {
                    "POLYGONS" => VtkCellType.Polygon,
                    "TRIANGLE_STRIPS" => VtkCellType.Strip,
                    "LINES" => VtkCellType.Polyline,
                    _ => VtkCellType.Vertex,
                };
                _grid.AddCells(nodes, ends, _ => type);
                break;
            case "POINT_DATA" or "CELL_DATA":
                _rows = scanner.Tag();
                _isOnCells = section == "CELL_DATA";
                break;
            case "FIELD":
                scanner.Word();
                for (int left = scanner.Count("arrays", 1); left > 0; left--)
                    ReadField();
                break;
            case "METADATA":
                SkipMetadata();
                break;
            default:
                ReadAttribute(section);
                break;
        }
    }

    /// <summary>Version 5 has a list of offsets, and earlier ones put each cell's count before its nodes.</summary>
    private (double[] Nodes, double[] Ends) ReadCells()
    {
        int count = scanner.Count("cells", 1);
        int size = scanner.Count("numbers", 1);
        int start = scanner.Position;
        if (scanner.AtLetter && Upper() == "OFFSETS")
        {
            double[] offsets = Numbers(count, scanner.TypeNamed(scanner.Word()));
            scanner.Expect("CONNECTIVITY");
            return (Numbers(size, scanner.TypeNamed(scanner.Word())), offsets[Math.Min(1, count)..]);
        }
        scanner.Position = start;
        double[] list = Numbers(size, Whole);
        List<double> nodes = [];
        double[] ends = new double[count];
        for (int cell = 0, next = 0; cell < count; cell++)
        {
            if (next == size || list[next] < 0 || list[next] >= size - next)
                throw _grid.Damaged("its cells do not fit their list");
            nodes.AddRange(list.AsSpan(next + 1, (int)list[next]));
            next += 1 + (int)list[next];
            ends[cell] = nodes.Count;
        }
        return ([.. nodes], ends);
    }

    private void ReadField()
    {
        string name = scanner.Word();
        if (name == "METADATA")
        {
            SkipMetadata();
            name = scanner.Word();
        }
        ReadArray(name, (long)scanner.Tag() * scanner.Tag(), scanner.TypeNamed(scanner.Word()));
    }

    private void ReadAttribute(string section)
    {
        const int Colours = 4;
        const int Tensor = 9;
        NumberType Type() => scanner.TypeNamed(scanner.Word());
        var colour = new NumberType(1, IsSigned: false);
        string name = scanner.Word();
        (NumberType type, long count) = section switch
        {
            "SCALARS" => (Type(), _rows * (scanner.AtLineEnd ? 1 : scanner.Tag())),
            "VECTORS" or "NORMALS" => (Type(), _rows * 3),
            "TENSORS" => (Type(), _rows * Tensor),
            "GLOBAL_IDS" or "PEDIGREE_IDS" => (Type(), _rows),
            "COLOR_SCALARS" => (colour, _rows * scanner.Tag()),
            "LOOKUP_TABLE" => (colour, (long)Colours * scanner.Tag()),
            "TEXTURE_COORDINATES" when scanner.Tag() is int width => (Type(), _rows * width),
            _ => throw scanner.Error(
                $"{Scanning.Quoted(section)} begins no section of a VTK file. A count may be wrong; save it again."
            ),
        };
        int start = scanner.Position;
        if (section == "SCALARS" && Upper() == "LOOKUP_TABLE")
            scanner.Word();
        else
            scanner.Position = start;
        ReadArray(section == "SCALARS" ? name : "vtk", count, type);
    }

    private void ReadArray(string name, long count, NumberType type)
    {
        if (_isOnCells && count == _rows && VtkGrid.MayBeTags(name))
            _cellArrays.Add((name, Numbers(count, type, mayBeAnything: true)));
        else if (_isBinary)
            Raw(count, type);
        else
            scanner.Skip(count);
    }

    /// <param name="mayBeAnything">Whether to take what is no number as NaN.</param>
    private double[] Numbers(long count, NumberType type, bool mayBeAnything = false)
    {
        if (_isBinary)
            return type.ReadAll(Raw(count, type), isBigEndian: true);
        List<double> numbers = [];
        while (numbers.Count < count)
            numbers.Add(mayBeAnything ? NumberText.OrNaN(scanner.Word()) : scanner.Real());
        return [.. numbers];
    }

    private ReadOnlySpan<byte> Raw(long count, NumberType type)
    {
        scanner.Line();
        return scanner.Take(Math.Clamp(count, 0, int.MaxValue) * type.Bytes);
    }

    /// <summary>It ends with an empty line.</summary>
    private void SkipMetadata()
    {
        scanner.Line();
        while (scanner.Line().Length > 0) { }
    }

    private string Upper() => scanner.Word().ToUpperInvariant();
}
