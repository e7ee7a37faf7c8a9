using System.Buffers.Binary;
using System.Text;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>Gmsh's MSH 2 and 4.1, text and binary.</summary>
internal sealed class GmshReader
{
    /// <summary>The fewest numbers that a node, an element in a list or a block's heading takes.</summary>
    private const int NumbersPerRow = 4;

    private readonly Scanner _scanner;
    private readonly RawMesh _mesh;
    private readonly IGmshRows _rows;
    private readonly GmshEntities _entities;
    private readonly Dictionary<int, GmshElementType> _types = [];
    private bool _isVersion4;
    private bool _namesHaveDimensions;
    private bool _isBinary;
    private int _sizeBytes = sizeof(int);

    /// <param name="isWhole">
    /// Whether the file has every element of a geometry, in a group or not, with straight cells inside a high-order
    /// outline.
    /// </param>
    public GmshReader(Scanner scanner, bool isWhole = false)
        : this(scanner, mesh => new KeptRows(scanner, mesh, isWhole)) { }

    /// <param name="rowsFor">Gives what takes the nodes and elements of the mesh being read.</param>
    public GmshReader(Scanner scanner, Func<RawMesh, IGmshRows> rowsFor)
    {
        _scanner = scanner;
        _mesh = new RawMesh(scanner.Source);
        _rows = rowsFor(_mesh);
        _entities = new GmshEntities(scanner, _mesh);
    }

    public RawMesh Read()
    {
        bool hasElements = false;
        while (_scanner.SkipPast("$"u8))
        {
            string section = _scanner.Line();
            _scanner.IsBinary =
                _isBinary && _isVersion4 && section is "Entities" or "PartitionedEntities" or "Nodes" or "Elements";
            bool known = ReadSection(section);
            _scanner.IsBinary = false;
            hasElements |= section == "Elements";
            if (known)
                _scanner.Expect($"$End{section}");
            else if (!_scanner.SkipPast(Encoding.UTF8.GetBytes($"$End{section}")))
                throw _scanner.Error("the last section has no end. The file is truncated; save or copy it again.");
        }
        if (!hasElements)
            throw _scanner.Error(
                "there is no $Elements section. The file is truncated, or was saved before meshing; save it again."
            );
        _entities.RefuseOnePartOfMany();
        _entities.NoteEmptyParts();
        WarnOfEmptyGroups();
        return SolidSplitter.Split(_mesh);
    }

    private void WarnOfEmptyGroups()
    {
        RawSimplices[] all = [_mesh.Simplices(1), _mesh.Simplices(2), _mesh.Simplices(3)];
        if (!_isVersion4 && all.Any(each => each.Tags.Names.Count > 0) && all.All(each => each.Tags.LabelCount == 1))
        {
            string cause =
                "names physical groups but puts no element in them, as format 2.2 does with Mesh.SaveAll or -save_all";
            string wayOut = "To use the groups, save it without that, or in format 4.1";
            _mesh.Warnings.Add($"{_scanner.Source} {cause}. {wayOut}.");
            Array.ForEach(all, each => each.Tags.WhyNone = $"It {cause}. {wayOut}.");
        }
    }

    /// <summary>False for a section that is to be skipped.</summary>
    private bool ReadSection(string section)
    {
        switch (section)
        {
            case "MeshFormat":
                ReadFormat();
                return true;
            case "PhysicalNames":
                ReadNames();
                return true;
            case "Entities" or "PartitionedEntities" when _isVersion4:
                _entities.Read(partitioned: section != "Entities", _sizeBytes);
                return true;
            case "Nodes" when _isVersion4:
                ReadNodeBlocks();
                return true;
            case "Nodes" or "ParametricNodes":
                ReadNodeList(parametric: section != "Nodes");
                return true;
            case "Elements" when _isVersion4:
                ReadElementBlocks();
                return true;
            case "Elements":
                ReadElementList();
                return true;
            case "Periodic":
                int start = _scanner.Position;
                _scanner.IsBinary = _isBinary && _isVersion4;
                if (_scanner.Integer(_sizeBytes) > 0)
                    _mesh.Warnings.Add(
                        $"{_scanner.Source}: its periodic links are ignored, so those sides count as ordinary boundary."
                    );
                _scanner.Position = start;
                return false;
            default:
                return false;
        }
    }

    private void ReadFormat()
    {
        double version = _scanner.Real();
        if (version is not (>= 2 and < 3 or 4.1))
            throw _scanner.Error(
                $"MSH version {version} is not supported. Save it as 4.1 or 2.2: gmsh FILE -save -format msh41."
            );
        _isVersion4 = version > 4;
        _isBinary = _scanner.Integer() == 1;
        _namesHaveDimensions = version > 2;
        _sizeBytes = _scanner.Integer() == sizeof(long) && _isVersion4 ? sizeof(long) : sizeof(int);
        if (!_isBinary)
            return;
        _scanner.Line();
        _scanner.IsBinary = true;
        long one = _scanner.Integer();
        _scanner.SwapsBytes = one == BinaryPrimitives.ReverseEndianness(1);
        if (one != 1 && !_scanner.SwapsBytes)
            throw _scanner.Error(
                "this binary file is damaged, perhaps by a transfer or an editor that treated it as text. "
                    + "Save it again."
            );
    }

    private void ReadNames()
    {
        for (int left = _scanner.Count("physical names", 2); left > 0; left--)
        {
            _scanner.Refill();

            // Version 2.0 may give a tag and a name alone, which then serve in every dimension.
            int first = _scanner.Tag();
            string rest = _scanner.Line();
            string[] words = rest.Split((char[])[' ', '\t'], 2, StringSplitOptions.TrimEntries);
            bool hasDimension = int.TryParse(words[0], out int tag) && (words.Length > 1 || _namesHaveDimensions);
            string name = (hasDimension ? words.ElementAtOrDefault(1) ?? "" : rest).Trim('"', '\u201C', '\u201D');
            for (int dimension = 1; dimension <= 3; dimension++)
            {
                if (!hasDimension || first == dimension)
                    _mesh.Simplices(dimension).Tags.Names[(int)Math.Abs((long)(hasDimension ? tag : first))] = name;
            }
        }
    }

    private void ReadNodeList(bool parametric)
    {
        int count = StartList("nodes");
        _rows.ExpectNodes(count);
        for (; count > 0; count--)
        {
            ReadNodeNumber(sizeof(int));
            _rows.AddPoint(_scanner.Real(), _scanner.Real(), _scanner.Real());
            if (!parametric)
                continue;
            long dimension = _scanner.Integer();
            _scanner.Integer(); // The entity.
            _scanner.Skip(dimension is 1 or 2 ? dimension : 0, sizeof(double));
        }
    }

    private void ReadNodeBlocks()
    {
        int blocks = Count("node blocks", NumbersPerRow);
        _rows.ExpectNodes(Count("nodes", NumbersPerRow));
        _scanner.Skip(2, _sizeBytes); // The least and the greatest number.
        for (; blocks > 0; blocks--)
        {
            _scanner.Refill();
            long dimension = _scanner.Integer();
            _scanner.Integer(); // The entity.
            bool parametric = _scanner.Integer() != 0;
            int count = Count("nodes", NumbersPerRow);
            for (int i = 0; i < count; i++)
                ReadNodeNumber(_sizeBytes);
            for (int i = 0; i < count; i++)
            {
                _scanner.Refill();
                _rows.AddPoint(_scanner.Real(), _scanner.Real(), _scanner.Real());
                _scanner.Skip(parametric ? dimension : 0, sizeof(double));
            }
        }
    }

    private void ReadElementList()
    {
        int left = StartList("elements");
        while (left > 0)
        {
            if (!_isBinary)
            {
                long id = _scanner.Integer();
                ReadListedElement(id, typeNumber: _scanner.Tag(), tagCount: _scanner.Integer());
                left--;
                continue;
            }

            // A binary file states the type and the number of tags once for a run of elements.
            int typeNumber = _scanner.Tag();
            int run = _scanner.Count("elements", 2);
            long tagCount = _scanner.Integer();
            for (int k = 0; k < run; k++)
                ReadListedElement(_scanner.Integer(), typeNumber, tagCount);
            left -= run;
        }
    }

    private void ReadListedElement(long id, int typeNumber, long tagCount)
    {
        // The physical tag is followed by the entity, a count of partitions, and the partition that owns it.
        const int PartitionPlace = 3;
        GmshElementType type = TypeOf(typeNumber);
        int physical = tagCount > 0 ? Math.Abs(_scanner.Tag()) : 0;
        _scanner.Skip(Math.Min(tagCount, PartitionPlace) - 1);
        if (tagCount > PartitionPlace && _scanner.Integer() is > 0 and long partition)
            _entities.NotePartition(type.Dimension, partition);
        _scanner.Skip(tagCount - PartitionPlace - 1);
        int label = physical == 0 || type.Dimension == 0 ? 0 : _mesh.Simplices(type.Dimension).Tags.LabelOf(physical);
        ReadElement(type, label, id);
    }

    private void ReadElementBlocks()
    {
        int blocks = Count("element blocks", NumbersPerRow);
        Count("elements", 2);
        _scanner.Skip(2, _sizeBytes); // The least and the greatest number.
        for (; blocks > 0; blocks--)
        {
            _scanner.Refill();
            _scanner.Integer(); // The dimension, which the type tells too.
            int entity = _scanner.Tag();
            GmshElementType type = TypeOf(_scanner.Tag());
            int label = _entities.LabelOf(type.Dimension, entity);
            int count = Count("elements", type.Nodes + 1);
            if (count > 0)
                _entities.NoteElements(type.Dimension, entity);
            for (; count > 0; count--)
                ReadElement(type, label, _scanner.Integer(_sizeBytes), entity);
        }
    }

    private void ReadElement(GmshElementType type, int label, long id, int entity = 0)
    {
        _rows.ReadElement(type, label, id, entity, _sizeBytes);
        _scanner.Refill();
    }

    private void ReadNodeNumber(int bytes)
    {
        _scanner.Refill();
        _rows.AddNumber(_scanner.Integer(bytes));
    }

    /// <summary>Version 2 writes a list's length as text, even in a binary file.</summary>
    private int StartList(string items)
    {
        int count = _scanner.Count(items, NumbersPerRow);
        if (_isBinary)
            _scanner.Line();
        _scanner.IsBinary = _isBinary;
        return count;
    }

    private int Count(string items, int numbersEach) => _scanner.Count(items, numbersEach, _sizeBytes);

    private GmshElementType TypeOf(int number) =>
        _types.TryGetValue(number, out GmshElementType? type)
            ? type
            : _types[number] = GmshElementType.Of(number, _scanner);
}
