using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>Stanford's PLY, as text or binary in either byte order, with faces or strips of triangles.</summary>
internal sealed class PlyReader(Scanner scanner)
{
    private readonly RawSurface _surface = new(scanner.Source);
    private readonly List<Element> _elements = [];
    private int _vertices;

    public RawSurface Read()
    {
        ReadHeader();
        foreach (Element element in _elements)
        {
            bool hasPlace = "xyz".All(axis => element.Properties.Exists(property => property.Name == $"{axis}"));
            if (element.Name == "vertex" && !hasPlace)
                throw scanner.Error("its vertices lack one of x, y and z. Save the surface again.");
            for (int row = 0; row < element.Count && element.Properties.Count > 0; row++)
                ReadRow(element);
        }
        return _surface;
    }

    private void ReadHeader()
    {
        string format = "";
        for (string word = Lower(); word != "end_header"; word = Lower())
        {
            if (word == "format")
                format = Lower();
            else if (word == "element")
                _elements.Add(ReadElement());
            else if (word == "property" && _elements.Count > 0)
                _elements[^1].Properties.Add(ReadProperty());
            scanner.Line();
        }
        if (format is not ("ascii" or "binary_little_endian" or "binary_big_endian"))
            throw scanner.Error($"its format {Scanning.Quoted(format)} is not known. Save the surface again.");

        scanner.Line();
        scanner.IsBinary = format != "ascii";
        scanner.SwapsBytes = format == "binary_big_endian";
    }

    private Element ReadElement()
    {
        string name = Lower();
        int count = name is "vertex" or "face" ? scanner.Count($"of {name}", numbersEach: 1) : scanner.Tag();
        _surface.RefuseTooMany(name == "face" ? count : 0);
        _vertices = name == "vertex" ? count : _vertices;
        return new Element(name, count, []);
    }

    private Property ReadProperty()
    {
        string type = Lower();
        if (type != "list")
            return new Property(null, scanner.TypeNamed(type), Lower());
        return new Property(scanner.TypeNamed(Lower()), scanner.TypeNamed(Lower()), Lower());
    }

    private void ReadRow(Element element)
    {
        double[] place = new double[3];
        foreach (Property property in element.Properties)
        {
            double length = property.Length is NumberType type ? scanner.Number(type) : 1;
            if (!double.IsInteger(length) || length < 0)
                throw scanner.Error($"a list has the length {length}. The file is damaged; save it again.");
            bool listsVertices = property.Name is "vertex_indices" or "vertex_index";
            if (element.Name == "vertex" && property.Name is "x" or "y" or "z")
                place[property.Name[0] - 'x'] = scanner.Number(property.Type);
            else if (element.Name is "face" or "tristrips" && listsVertices)
                ReadFaces(length, property.Type, isStrip: element.Name == "tristrips");
            else
                for (; length > 0; length--)
                    scanner.SkipNumber(property.Type);
        }
        if (!scanner.IsBinary)
            scanner.Line();
        if (!Array.TrueForAll(place, double.IsFinite))
            throw scanner.Error("a coordinate is not finite. Save the surface again.");
        if (element.Name == "vertex")
            _surface.Points.Add(Point3.Of(place));
    }

    private void ReadFaces(double length, NumberType type, bool isStrip)
    {
        const int EndOfStrip = -1;
        List<int> vertices = [];
        for (; length > 0; length--)
        {
            double number = scanner.Number(type);
            if (isStrip && number == EndOfStrip)
                vertices.Clear();
            else
                vertices.Add(scanner.Vertex(number, _vertices));
            if (isStrip && vertices.Count >= 3)
                _surface.AddFace([.. vertices[^3..]]);
        }
        if (!isStrip)
            _surface.AddFace([.. vertices]);
    }

    private string Lower() => scanner.Word().ToLowerInvariant();

    private sealed record Element(string Name, int Count, List<Property> Properties);

    /// <param name="Length">For a list, the type of its length.</param>
    private sealed record Property(NumberType? Length, NumberType Type, string Name);
}
