namespace Stekloff.Fem.Surfaces;

/// <summary>Three vertices of a surface.</summary>
/// <param name="Group">See <see cref="RawSurface.Groups"/>.</param>
internal readonly record struct Triangle(int A, int B, int C, int Group)
{
    /// <summary>Counts on around the triangle, past its last corner.</summary>
    public int this[int corner] =>
        (corner % 3) switch
        {
            0 => A,
            1 => B,
            _ => C,
        };

    public Triangle Reversed => this with { B = C, C = B };

    public bool Has(int vertex) => A == vertex || B == vertex || C == vertex;

    public Point3[] Corners(Point3[] points) => [points[A], points[B], points[C]];
}

/// <summary>The triangles at each edge of a surface.</summary>
internal sealed class SurfaceEdges
{
    private const int HalfBits = 32;

    /// <summary>A side is three times its triangle's number, plus the corner that it starts from.</summary>
    private readonly int[] _sides;

    /// <summary>By edge, where its sides begin, and then their count.</summary>
    private readonly List<int> _starts = [];

    public SurfaceEdges(List<Triangle> triangles)
    {
        _sides = Indices.UpTo(3 * triangles.Count);
        long[] keys = new long[_sides.Length];
        foreach (int side in _sides)
        {
            (int from, int to) = Ends(triangles, side);
            keys[side] = (long)Math.Min(from, to) << HalfBits | (uint)Math.Max(from, to);
        }
        Array.Sort(keys, _sides);
        for (int k = 0; k < keys.Length; k++)
        {
            if (k == 0 || keys[k] != keys[k - 1])
                _starts.Add(k);
        }
        _starts.Add(keys.Length);
    }

    public int Count => _starts.Count - 1;

    /// <summary>The sides that have no other triangle beyond them.</summary>
    public int[] OpenSides => Array.ConvertAll(Indices.Where(Count, edge => SidesOf(edge).Length == 1), FirstSide);

    public static (int From, int To) Ends(List<Triangle> triangles, int side) =>
        (triangles[side / 3][side % 3], triangles[side / 3][side % 3 + 1]);

    public ReadOnlySpan<int> SidesOf(int edge) => _sides.AsSpan(_starts[edge].._starts[edge + 1]);

    public int FirstSide(int edge) => _sides[_starts[edge]];
}
