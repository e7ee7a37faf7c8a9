using System.Text;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>Gmsh's MSH 2 and 4.1, text and binary.</summary>
/// <param name="isWhole">
/// Whether the file has every element of a geometry, in a group or not, with straight cells inside a high-order
/// outline. </param>
internal sealed class GmshReader(Scanner scanner, bool isWhole = false)
{
    private readonly RawMesh _mesh = new(scanner.Source);
    private readonly NodeNumbers _nodes = new(scanner);
    private readonly Dictionary<int, GmshElementType> _types = [];

    /// <summary>By dimension, the label of each geometrical entity.</summary>
    private readonly Dictionary<int, int>[] _entityLabels =
    [
        [],
        [],
        [],
        [],
    ];
    private readonly int[] _places = new int[286];

    /// <summary>By dimension, the entities that have elements.</summary>
    private readonly HashSet<int>[] _meshed =
    [
        [],
        [],
        [],
        [],
    ];

    /// <summary>By dimension, the partitions that the elements belong to.</summary>
    private readonly HashSet<long>[] _partitions =
    [
        [],
        [],
        [],
        [],
    ];
    private readonly Dictionary<int, long>[] _partitionOf =
    [
        [],
        [],
        [],
        [],
    ];
    private long _announcedPartitions;
    private bool _isVersion4;
    private bool _namesHaveDimensions;
    private bool _isBinary;
    private int _sizeBytes = 4;

    public RawMesh Read()
    {
        bool hasElements = false;
        while (scanner.SkipPast("$"u8))
        {
            string section = scanner.Line();
            scanner.IsBinary =
                _isBinary && _isVersion4 && section is "Entities" or "PartitionedEntities" or "Nodes" or "Elements";
            bool known = ReadSection(section);
            scanner.IsBinary = false;
            hasElements |= section == "Elements";
            if (known)
                scanner.Expect($"$End{section}");
            else if (!scanner.SkipPast(Encoding.UTF8.GetBytes($"$End{section}")))
                throw scanner.Error("the last section has no end. The file is truncated; save or copy it again.");
        }
        if (!hasElements)
            throw scanner.Error(
                "there is no $Elements section. The file is truncated, or was saved before meshing; save it again."
            );
        RefuseOnePartOfMany();
        NoteWhatIsMissing();
        return _mesh;
    }

    private void RefuseOnePartOfMany()
    {
        HashSet<long> partitions = _partitions[_mesh.Simplices(3).Count > 0 ? 3 : 2];
        if (partitions.Count == 1 && _announcedPartitions != 1)
        {
            throw new MeshException(
                $"{scanner.Source} holds only partition {partitions.Single()} of a mesh that was split into files. "
                    + "Save the whole "
                    + "mesh in one file, without -part_split; the program partitions it itself."
            );
        }
    }

    private void NoteWhatIsMissing()
    {
        // A partitioned file's elements belong to entities of the partitions, and not to the geometry's.
        _mesh.GeometryDimension = Array.FindLastIndex(_entityLabels, labels => labels.Count > 0);
        for (int dimension = 1; dimension <= 3 && _announcedPartitions == 0; dimension++)
        {
            foreach (int entity in _entityLabels[dimension].Keys.Where(entity => !_meshed[dimension].Contains(entity)))
                _mesh.EmptyParts.Add(new GeometryPart(dimension, entity));
        }
        RawSimplices[] all = [_mesh.Simplices(1), _mesh.Simplices(2), _mesh.Simplices(3)];
        if (!_isVersion4 && all.Any(each => each.Tags.Names.Count > 0) && all.All(each => each.Tags.LabelCount == 1))
        {
            string cause =
                "names physical groups but puts no element in them, as format 2.2 does with Mesh.SaveAll or -save_all";
            string wayOut = "To use the groups, save it without that, or in format 4.1";
            _mesh.Warnings.Add($"{scanner.Source} {cause}. {wayOut}.");
            Array.ForEach(all, each => each.Tags.WhyNone = $"It {cause}. {wayOut}.");
        }
    }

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
                ReadEntities(partitioned: section != "Entities");
                return true;
            case "Nodes":
                (_isVersion4 ? (Action)ReadNodeBlocks : () => ReadNodeList(parametric: false))();
                return true;
            case "ParametricNodes":
                ReadNodeList(parametric: true);
                return true;
            case "Elements":
                (_isVersion4 ? (Action)ReadElementBlocks : ReadElementList)();
                return true;
            case "Periodic":
                int start = scanner.Position;
                scanner.IsBinary = _isBinary && _isVersion4;
                if (scanner.Integer(_sizeBytes) > 0)
                    _mesh.Warnings.Add(
                        $"{scanner.Source}: its periodic links are ignored, so those sides count as ordinary boundary."
                    );
                scanner.Position = start;
                return false;
            default:
                return false;
        }
    }

    private void ReadFormat()
    {
        double version = scanner.Real();
        if (version is not (>= 2 and < 3 or 4.1))
            throw scanner.Error(
                $"MSH version {version} is not supported. Save it as 4.1 or 2.2: gmsh FILE -save -format msh41."
            );
        _isVersion4 = version > 4;
        _isBinary = scanner.Integer() == 1;
        _namesHaveDimensions = version > 2;
        _sizeBytes = scanner.Integer() == 8 && _isVersion4 ? 8 : 4;
        if (!_isBinary)
            return;
        scanner.Line();
        scanner.IsBinary = true;
        long one = scanner.Integer();
        scanner.SwapsBytes = one == 1 << 24;
        if (one != 1 && !scanner.SwapsBytes)
            throw scanner.Error(
                "this binary file is damaged, perhaps by a transfer or an editor that treated it as text. "
                    + "Save it again."
            );
    }

    private void ReadNames()
    {
        for (int left = scanner.Count("physical names", 2); left > 0; left--)
        {
            // Version 2.0 may give a tag and a name alone, which then serve in every dimension.
            int first = scanner.Tag();
            string rest = scanner.Line();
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

    private void ReadEntities(bool partitioned)
    {
        if (partitioned)
        {
            _announcedPartitions = scanner.Integer(_sizeBytes);
            scanner.Skip(2L * Count("ghost entities", 2));
        }
        int[] counts = [Count("points", 5), Count("curves", 8), Count("surfaces", 8), Count("volumes", 8)];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int left = counts[dimension]; left > 0; left--)
            {
                int entity = scanner.Tag();
                bool isInterface = partitioned && scanner.Integer() != dimension;
                if (partitioned)
                {
                    scanner.Integer();
                    for (int partitions = Count("partitions", 1); partitions > 0; partitions--)
                        _partitionOf[dimension][entity] = scanner.Integer();
                }
                scanner.Skip(dimension == 0 ? 3 : 6, 8);
                int[] tags = Arrays.Of(Count("physical tags", 1), _ => Math.Abs(scanner.Tag()));
                if (dimension == 0)
                    continue;
                _entityLabels[dimension][entity] = _mesh.Simplices(dimension).Tags.LabelOf(isInterface ? [] : tags);
                scanner.Skip(Count("bounding entities", 1));
            }
        }
    }

    private void ReadNodeList(bool parametric)
    {
        int count = StartList("nodes");
        _nodes.Expect(count);
        for (; count > 0; count--)
        {
            _nodes.Add(scanner.Integer());
            _mesh.AddPoint(scanner.Real(), scanner.Real(), scanner.Real());
            if (!parametric)
                continue;
            (long dimension, _) = (scanner.Integer(), scanner.Integer());
            scanner.Skip(dimension is 1 or 2 ? dimension : 0, 8);
        }
    }

    private void ReadNodeBlocks()
    {
        int blocks = Count("node blocks", 4);
        _nodes.Expect(Count("nodes", 4));
        for (scanner.Skip(2, _sizeBytes); blocks > 0; blocks--)
        {
            (long dimension, _, bool parametric, int count) = (
                scanner.Integer(),
                scanner.Integer(),
                scanner.Integer() != 0,
                Count("nodes", 4)
            );
            for (int i = 0; i < count; i++)
                _nodes.Add(scanner.Integer(_sizeBytes));
            for (int i = 0; i < count; i++)
            {
                _mesh.AddPoint(scanner.Real(), scanner.Real(), scanner.Real());
                scanner.Skip(parametric ? dimension : 0, 8);
            }
        }
    }

    private void ReadElementList()
    {
        for (int left = StartList("elements"); left > 0;)
        {
            // A binary file states the type and the number of tags once for a run of elements.
            (int number, int run, long tagCount) = _isBinary
                ? (scanner.Tag(), scanner.Count("elements", 2), scanner.Integer())
                : (0, 1, 0);
            for (; run > 0; run--, left--)
            {
                long id = scanner.Integer();
                (number, tagCount) = _isBinary ? (number, tagCount) : (scanner.Tag(), scanner.Integer());
                GmshElementType type = TypeOf(number);
                int physical = tagCount > 0 ? Math.Abs(scanner.Tag()) : 0;

                // The physical tag is followed by the entity, a count of partitions, and the partition that owns it.
                const int PartitionPlace = 3;
                scanner.Skip(Math.Min(tagCount, PartitionPlace) - 1);
                if (tagCount > PartitionPlace && scanner.Integer() is > 0 and long partition)
                    _partitions[type.Dimension].Add(partition);
                scanner.Skip(tagCount - PartitionPlace - 1);
                ReadElement(
                    type,
                    physical == 0 || type.Dimension == 0 ? 0 : _mesh.Simplices(type.Dimension).Tags.LabelOf(physical),
                    id
                );
            }
        }
    }

    private void ReadElementBlocks()
    {
        int blocks = Count("element blocks", 4);
        Count("elements", 2);
        for (scanner.Skip(2, _sizeBytes); blocks > 0; blocks--)
        {
            (_, int entity, GmshElementType type) = (scanner.Integer(), scanner.Tag(), TypeOf(scanner.Tag()));
            int label = _entityLabels[type.Dimension].GetValueOrDefault(entity);
            int count = Count("elements", type.Nodes + 1);
            if (count > 0 && _partitionOf[type.Dimension].TryGetValue(entity, out long partition))
                _partitions[type.Dimension].Add(partition);
            if (count > 0)
                _meshed[type.Dimension].Add(entity);
            for (; count > 0; count--)
                ReadElement(type, label, scanner.Integer(_sizeBytes), entity);
        }
    }

    private void ReadElement(GmshElementType type, int label, long id, int entity = 0)
    {
        Span<int> places = _places.AsSpan(0, type.Nodes);
        _nodes.Read(places, _sizeBytes);
        if (type.IsQuadrilateral)
        {
            int[]? grid =
                type.Order == 1
                    ? null
                    : NodeOrder.Grid(type.Nodes == 8 ? _mesh.WithCentre(places) : places, type.Order);
            _mesh.AddQuadrilateral(places, label, id, grid);
        }
        else if (type.Dimension > 0)
        {
            RawSimplices simplices = _mesh.Simplices(type.Dimension);
            if (type.LatticePoints is not null)
            {
                int[] nodes = new int[type.Nodes];
                for (int i = 0; i < nodes.Length; i++)
                    nodes[type.LatticePoints[i]] = places[i];
                if (isWhole)
                    _mesh.Outline.Add(new OutlinePiece(type.Dimension, entity, type.Order, nodes));
                else if (type.Dimension > 1)
                    simplices.Curved.Add(new RawCurvedCell(simplices.Count, type.Order, nodes));
            }
            simplices.Add(places[..(type.Dimension + 1)], label, id);
        }
        if (isWhole && type.Dimension > 0)
            _mesh.Simplices(type.Dimension).NoteEntity(entity);
    }

    /// <summary>Version 2 writes a list's length as text, even in a binary file.</summary>
    private int StartList(string items)
    {
        int count = scanner.Count(items, 4);
        if (_isBinary)
            scanner.Line();
        scanner.IsBinary = _isBinary;
        return count;
    }

    private int Count(string items, int numbersEach) => scanner.Count(items, numbersEach, _sizeBytes);

    private GmshElementType TypeOf(int number) =>
        _types.TryGetValue(number, out GmshElementType? type)
            ? type
            : _types[number] = GmshElementType.Of(number, scanner);
}
