using System.Text;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>Gmsh's MSH 2.2 and 4.1, text and binary.</summary>
internal sealed class GmshReader(Scanner scanner)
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
    private bool _isVersion4;
    private bool _isBinary;
    private int _sizeBytes = 4;

    public RawMesh Read()
    {
        bool hasElements = false;
        while (scanner.SkipPast("$"u8))
        {
            string section = scanner.Line();
            scanner.IsBinary = _isBinary && _isVersion4 && section is "Entities" or "PartitionedEntities" or "Nodes" or "Elements";
            bool known = ReadSection(section);
            scanner.IsBinary = false;
            hasElements |= section == "Elements";
            if (known)
                scanner.Expect($"$End{section}");
            else if (!scanner.SkipPast(Encoding.UTF8.GetBytes($"$End{section}")))
                throw scanner.Error("the last section has no end. The file is truncated; save or copy it again.");
        }
        return hasElements
            ? _mesh
            : throw scanner.Error("there is no $Elements section. The file is truncated, or was saved before meshing; save it again.");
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
                (_isVersion4 ? (Action)ReadNodeBlocks : ReadNodeList)();
                return true;
            case "Elements":
                (_isVersion4 ? (Action)ReadElementBlocks : ReadElementList)();
                return true;
            case "Periodic":
                int start = scanner.Position;
                scanner.IsBinary = _isBinary && _isVersion4;
                if (scanner.Integer(_sizeBytes) > 0)
                    _mesh.Warnings.Add($"{scanner.Source}: its periodic links are ignored, so those sides count as ordinary boundary.");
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
            throw scanner.Error($"MSH version {version} is not supported. Save it as 4.1 or 2.2: gmsh FILE -save -format msh41.");
        (_isVersion4, _isBinary) = (version > 4, scanner.Integer() == 1);
        _sizeBytes = scanner.Integer() == 8 && _isVersion4 ? 8 : 4;
        if (!_isBinary)
            return;
        scanner.Line();
        scanner.IsBinary = true;
        long one = scanner.Integer();
        scanner.SwapsBytes = one == 1 << 24;
        if (one != 1 && !scanner.SwapsBytes)
            throw scanner.Error("this binary file is damaged, perhaps by a transfer or an editor that treated it as text. Save it again.");
    }

    private void ReadNames()
    {
        for (int left = scanner.Count("physical names", 3); left > 0; left--)
        {
            (long dimension, int tag, string name) = (scanner.Integer(), scanner.Tag(), scanner.Line().Trim('"', '\u201C', '\u201D'));
            if (dimension is >= 1 and <= 3)
                _mesh.Simplices((int)dimension).Tags.Names[Math.Abs(tag)] = name;
        }
    }

    private void ReadEntities(bool partitioned)
    {
        if (partitioned)
        {
            scanner.Integer(_sizeBytes);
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
                    scanner.Skip(Count("partitions", 1));
                }
                scanner.Skip(dimension == 0 ? 3 : 6, 8);
                int[] tags = Array.ConvertAll(new int[Count("physical tags", 1)], _ => Math.Abs(scanner.Tag()));
                if (dimension == 0)
                    continue;
                _entityLabels[dimension][entity] = _mesh.Simplices(dimension).Tags.LabelOf(isInterface ? [] : tags);
                scanner.Skip(Count("bounding entities", 1));
            }
        }
    }

    private void ReadNodeList()
    {
        int count = StartList("nodes");
        _nodes.Expect(count);
        for (; count > 0; count--)
        {
            _nodes.Add(scanner.Integer());
            _mesh.AddPoint(scanner.Real(), scanner.Real(), scanner.Real());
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
            (int number, int run, long tagCount) = _isBinary ? (scanner.Tag(), scanner.Count("elements", 2), scanner.Integer()) : (0, 1, 0);
            for (; run > 0; run--, left--)
            {
                long id = scanner.Integer();
                (number, tagCount) = _isBinary ? (number, tagCount) : (scanner.Tag(), scanner.Integer());
                GmshElementType type = TypeOf(number);
                int physical = tagCount > 0 ? Math.Abs(scanner.Tag()) : 0;
                scanner.Skip(tagCount - 1);
                ReadElement(type, physical == 0 || type.Dimension == 0 ? 0 : _mesh.Simplices(type.Dimension).Tags.LabelOf(physical), id);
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
            for (int left = Count("elements", type.Nodes + 1); left > 0; left--)
                ReadElement(type, label, scanner.Integer(_sizeBytes));
        }
    }

    private void ReadElement(GmshElementType type, int label, long id)
    {
        Span<int> places = _places.AsSpan(0, type.Nodes);
        _nodes.Read(places, _sizeBytes);
        if (type.IsQuadrilateral)
        {
            _mesh.AddQuadrilateral(places, label, id);
            if (type.Order > 1 && _mesh.Quadrilaterals == 1)
                _mesh.Warnings.Add(
                    $"{scanner.Source}: its curved quadrilaterals are taken as straight. Mesh with triangles to keep the curvature."
                );
        }
        else if (type.Dimension > 0)
        {
            RawSimplices simplices = _mesh.Simplices(type.Dimension);
            if (type.LatticePoints is not null)
            {
                int[] nodes = new int[type.Nodes];
                for (int i = 0; i < nodes.Length; i++)
                    nodes[type.LatticePoints[i]] = places[i];
                simplices.Curved.Add(new RawCurvedCell(simplices.Count, type.Order, nodes));
            }
            simplices.Add(places[..(type.Dimension + 1)], label, id);
        }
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
        _types.TryGetValue(number, out GmshElementType? type) ? type : _types[number] = GmshElementType.Of(number, scanner);
}
