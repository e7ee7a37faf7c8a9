using System.Buffers.Binary;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Fem.Formats;

/// <summary>
/// STL, as text or binary. Its triangles share no vertices, so those are numbered as they first appear.
/// </summary>
internal sealed class StlReader(string source)
{
    private const int HeaderBytes = 80;
    private const int FirstTriangle = HeaderBytes + sizeof(int);

    /// <summary>A normal and three vertices in single precision, and two spare bytes.</summary>
    private const int TriangleBytes = 50;

    private readonly RawSurface _surface = new(source);
    private readonly Dictionary<Point3, int> _numbers = [];

    /// <summary>By its length, since the header is free and often begins as the text does.</summary>
    public static bool IsWholeBinary(byte[] bytes) =>
        bytes.Length >= FirstTriangle && bytes.Length == FirstTriangle + TriangleBytes * Announced(bytes);

    public RawSurface ReadBinary(byte[] bytes)
    {
        long held = (bytes.Length - FirstTriangle) / TriangleBytes;
        if (bytes.Length < FirstTriangle || Announced(bytes) > held)
        {
            throw new MeshException(
                $"{source} is a binary STL file that holds fewer triangles than it announces. "
                    + "It is truncated or damaged; save or copy it again."
            );
        }

        // Some writers that stream their triangles leave the count at zero.
        long count = Announced(bytes) > 0 ? Announced(bytes) : held;
        _surface.RefuseTooMany(count);
        var single = new NumberType(sizeof(float), IsReal: true);
        for (int start = FirstTriangle; count > 0; count--, start += TriangleBytes)
        {
            double[] numbers = single.ReadAll(bytes.AsSpan(start + 3 * single.Bytes, 9 * single.Bytes), false);
            if (!Array.TrueForAll(numbers, double.IsFinite))
                throw new MeshException($"{source}, byte {start}: a coordinate is not finite. Save the surface again.");
            _surface.AddFace(Arrays.Of(3, corner => NumberOf(Point3.Of(numbers.AsSpan(3 * corner, 3)))));
        }
        return _surface;
    }

    public RawSurface ReadText(Scanner scanner)
    {
        List<int> loop = [];
        while (!scanner.AtEnd)
        {
            string word = scanner.Word();
            switch (word.ToLowerInvariant())
            {
                case "solid":
                    _surface.BeginGroup(scanner.Line());
                    break;
                case "vertex":
                    loop.Add(NumberOf(scanner.PointOnLine()));
                    break;
                case "endloop" when loop.Count >= 3:
                    _surface.AddFace([.. loop]);
                    loop.Clear();
                    break;
                case "endloop":
                    throw scanner.Error("a facet has fewer than three vertices. Save the surface again.");
                case "facet":
                    // The normal is often zero, or not a number.
                    while (!scanner.AtEnd && !scanner.Word().Equals("outer", StringComparison.OrdinalIgnoreCase)) { }
                    scanner.Expect("loop");
                    break;
                case "endfacet":
                    break;
                case "endsolid" or "end" or "color":
                    scanner.Line();
                    break;
                default:
                    throw scanner.Error($"{Scanning.Quoted(word)} is no word of an STL file. Save the surface again.");
            }
        }
        return loop.Count == 0 ? _surface : throw scanner.Error("the file is truncated. Save or copy it again.");
    }

    private static long Announced(byte[] bytes) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(HeaderBytes));

    private int NumberOf(Point3 point)
    {
        if (_numbers.TryAdd(point, _surface.Points.Count))
            _surface.Points.Add(point);
        return _numbers[point];
    }
}
