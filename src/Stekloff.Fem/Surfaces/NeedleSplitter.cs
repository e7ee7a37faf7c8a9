using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Surfaces;

/// <summary>
/// CAD programs cover a flat or gently curved face with triangles that are long and thin, and no good tetrahedron can
/// stand on those. This halves the longest, and flips the edges within a plane to Delaunay's. The shape stays.
/// </summary>
internal sealed class NeedleSplitter
{
    /// <summary>A triangle's longest side over its height, from which on it is a needle.</summary>
    private const double MostAspect = 6;

    /// <summary>Of the body's size. Shorter needles are too small to hold much of a mode's error.</summary>
    private const double ShortestNeedle = 1.0 / 12;

    /// <summary>The triangles may grow to this many times their number, plus some.</summary>
    private const int MostGrowth = 3;
    private const int SpareTriangles = 2000;

    /// <summary>In radians. A flip must gain this much, so that rounding cannot undo it.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>
    /// For each triangle. Flips in a plane come to an end, but those in a nearly flat face might not.
    /// </summary>
    private const int MostFlips = 50;

    private readonly List<Point3> _points;
    private readonly List<Triangle> _triangles;
    private readonly double _size;
    private readonly double _flatness;

    /// <summary>For each side, as its ends in order, its triangle.</summary>
    private readonly Dictionary<(int From, int To), int> _owners = [];

    /// <summary>The long sides of needles, the longest first. Some have gone since.</summary>
    private readonly PriorityQueue<(int From, int To), double> _needles = new();
    private readonly Stack<(int From, int To)> _unchecked = [];
    private long _flipsLeft;

    private NeedleSplitter(List<Point3> points, List<Triangle> triangles, Box body)
    {
        _points = points;
        _triangles = [.. triangles];
        _size = body.Diagonal;
        _flatness = SurfaceMender.Precision(body);
        _flipsLeft = (long)MostFlips * (triangles.Count + SpareTriangles);
    }

    /// <param name="points">Gains the new vertices.</param>
    /// <param name="shell">Closed, and all turned the same way.</param>
    public static List<Triangle> Split(List<Point3> points, List<Triangle> shell, Box body)
    {
        var splitter = new NeedleSplitter(points, shell, body);
        for (int face = 0; face < shell.Count; face++)
            splitter.Put(face, shell[face]);
        if (splitter._needles.Count > 0)
            splitter.Run(MostGrowth * shell.Count + SpareTriangles);
        return splitter._triangles;
    }

    private void Run(int mostTriangles)
    {
        FlipAll();
        while (_triangles.Count < mostTriangles && _needles.TryDequeue(out (int From, int To) side, out _))
        {
            if (!_owners.TryGetValue(side, out int face) || !IsNeedle(side.From, side.To, Apex(side.From, side.To)))
                continue;
            _points.Add(0.5 * (_points[side.From] + _points[side.To]));
            int beyond = _owners[(side.To, side.From)];
            Halve(face, side.From, side.To);
            Halve(beyond, side.To, side.From);
            FlipAll();
        }
    }

    /// <summary>At the last point, which is the middle of that side.</summary>
    private void Halve(int face, int from, int to)
    {
        int apex = Apex(from, to);
        int group = _triangles[face].Group;
        _owners.Remove((from, to));
        _triangles.Add(default);
        Put(face, new Triangle(from, _points.Count - 1, apex, group));
        Put(_triangles.Count - 1, new Triangle(_points.Count - 1, to, apex, group));
    }

    private void FlipAll()
    {
        while (_flipsLeft > 0 && _unchecked.TryPop(out (int From, int To) side))
        {
            (int from, int to) = side;
            if (!_owners.TryGetValue(side, out int face))
                continue;
            int beyond = _owners[(to, from)];
            int left = Apex(from, to);
            int right = Apex(to, from);
            int group = _triangles[face].Group;
            bool mayFlip = group == _triangles[beyond].Group && !_owners.ContainsKey((left, right));
            if (!mayFlip || Angle(from, left, to) + Angle(from, right, to) < Math.PI + LeastGain)
                continue;
            if (!AreInOnePlane(from, to, left, right))
                continue;
            _owners.Remove((from, to));
            _owners.Remove((to, from));
            Put(face, new Triangle(from, right, left, group));
            Put(beyond, new Triangle(to, left, right, group));
            _flipsLeft--;
        }
    }

    /// <summary>
    /// Whether the two diagonals cross to within rounding, and the triangles are not folded together.
    /// </summary>
    private bool AreInOnePlane(int from, int to, int left, int right)
    {
        Point3 along = _points[to] - _points[from];
        Point3 toLeft = _points[left] - _points[from];
        Point3 toRight = _points[right] - _points[from];
        return along.Cross(toLeft).Dot(along.Cross(toRight)) < 0
            && Math.Abs(along.Cross(toLeft - toRight).Unit.Dot(toLeft)) <= _flatness;
    }

    private void Put(int face, Triangle triangle)
    {
        _triangles[face] = triangle;
        for (int k = 0; k < 3; k++)
        {
            (int From, int To) side = (triangle[k], triangle[k + 1]);
            _owners[side] = face;
            _unchecked.Push(side);
            if (IsNeedle(side.From, side.To, triangle[k + 2]))
                _needles.Enqueue(side, -(_points[side.To] - _points[side.From]).Length);
        }
    }

    private bool IsNeedle(int from, int to, int apex)
    {
        Point3 side = _points[to] - _points[from];
        double height = side.Unit.Cross(_points[apex] - _points[from]).Length;
        return side.Length > Math.Max(ShortestNeedle * _size, MostAspect * height);
    }

    private int Apex(int from, int to)
    {
        Triangle triangle = _triangles[_owners[(from, to)]];
        return triangle.A + triangle.B + triangle.C - from - to;
    }

    private double Angle(int one, int at, int other)
    {
        Point3 first = _points[one] - _points[at];
        Point3 second = _points[other] - _points[at];
        return Math.Atan2(first.Cross(second).Length, first.Dot(second));
    }
}
