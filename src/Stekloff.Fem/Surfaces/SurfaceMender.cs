using System.Runtime.InteropServices;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Surfaces;

/// <summary>
/// Mends what is untidy in a surface file without changing its shape: repeated vertices and faces, polygons, faces with
/// no area, and seams that rounding or a vertex on a neighbour's edge has left open. Vertices keep their numbers.
/// </summary>
internal sealed class SurfaceMender
{
    /// <summary>
    /// Of a coordinate, the rounding of single precision, which most of these files have been through.
    /// </summary>
    private const double SinglePrecision = 3e-7;

    /// <summary>Of a coordinate, what six digits leave. Only the two sides of a seam are joined from so far.</summary>
    private const double SixDigits = 1e-5;

    /// <summary>In body sizes. One that lies further from the origin was saved with more digits.</summary>
    private const double MostOffset = 4;

    /// <summary>Each round may open a seam that the last one hid, as in a fan of faces with no area.</summary>
    private const int MostRounds = 8;

    private readonly Point3[] _points;
    private readonly DisjointSets _welds;
    private readonly double _unit;

    private SurfaceMender(RawSurface raw, Box body)
    {
        _points = [.. raw.Points];
        _welds = new DisjointSets(_points.Length);
        _unit = UnitOf(body);
    }

    public List<Triangle> Triangles { get; private set; } = [];

    /// <summary>For each vertex, the first of those in its place.</summary>
    public int[] Originals => Arrays.Of(_points.Length, _welds.Find);

    public static SurfaceMender Mend(RawSurface raw, Box body)
    {
        var mender = new SurfaceMender(raw, body);
        mender.WeldEqualVertices();
        foreach ((int face, int[] vertices) in raw.Faces.Index())
            PolygonSplitter.Split(mender._points, mender.Ring(vertices), raw.Groups[face], mender.Triangles);
        mender.DropEmptyFaces();
        mender.DropRepeatedFaces();
        for (int round = 0; round < MostRounds && mender.CloseSeams(); round++)
        {
            mender.DropEmptyFaces();
            mender.DropRepeatedFaces();
        }
        return mender;
    }

    /// <summary>How far the file's rounding may have moved a vertex of a body.</summary>
    public static double Precision(Box body) => SinglePrecision * UnitOf(body);

    /// <summary>The size of a body's coordinates.</summary>
    private static double UnitOf(Box body) => Math.Min(body.Diagonal + body.Centre.Length, MostOffset * body.Diagonal);

    private void WeldEqualVertices()
    {
        var first = new Dictionary<Point3, int>();
        for (int vertex = 0; vertex < _points.Length; vertex++)
        {
            if (!first.TryAdd(_points[vertex], vertex))
                _welds.Join(vertex, first[_points[vertex]]);
        }
    }

    /// <summary>A polygon's welded vertices, without any that repeats the one before it.</summary>
    private int[] Ring(int[] vertices)
    {
        int[] welded = Array.ConvertAll(vertices, _welds.Find);
        return welded.At(Indices.Where(welded.Length, k => welded[k] != welded[(k + 1) % welded.Length]));
    }

    private void DropEmptyFaces() =>
        Triangles.RemoveAll(triangle =>
        {
            Point3[] corners = triangle.Corners(_points);
            double longest = 0;
            for (int k = 0; k < 3; k++)
                longest = Math.Max(longest, (corners[k] - corners[(k + 1) % 3]).Length);
            return Drawing.Normal(corners).Length <= SinglePrecision * _unit * longest;
        });

    /// <summary>
    /// A face that is listed twice counts once. Where two bodies are pressed together, it is a wall inside their
    /// union instead, and both copies go.
    /// </summary>
    private void DropRepeatedFaces()
    {
        static (int, int, int) Name(Triangle face)
        {
            int least = Math.Min(face.A, Math.Min(face.B, face.C));
            int most = Math.Max(face.A, Math.Max(face.B, face.C));
            return (least, face.A + face.B + face.C - least - most, most);
        }
        var counts = new Dictionary<(int, int, int), int>();
        List<Triangle> distinct = Triangles.FindAll(face =>
            ++CollectionsMarshal.GetValueRefOrAddDefault(counts, Name(face), out _) == 1
        );
        if (distinct.Count == Triangles.Count)
            return;
        List<Triangle> unwalled = distinct.FindAll(face => counts[Name(face)] % 2 == 1);
        Triangles = unwalled.Count > 0 && Faults(unwalled) < Faults(distinct) ? unwalled : distinct;
    }

    /// <summary>The edges that do not join exactly two triangles.</summary>
    private static int Faults(List<Triangle> triangles)
    {
        var edges = new SurfaceEdges(triangles);
        return Indices.Where(edges.Count, edge => edges.SidesOf(edge).Length != 2).Length;
    }

    /// <summary>False if there was none that it could close.</summary>
    private bool CloseSeams()
    {
        int[] sides = new SurfaceEdges(Triangles).OpenSides;
        int[] rim = [.. sides.SelectMany(side => new[] { Start(side), End(side) }).Distinct().Order()];
        if (rim.Length == 0)
            return false;
        var tree = new PointTree([.. MemoryMarshal.Cast<Point3, double>(_points.At(rim))], 3);
        int[] Near(params ReadOnlySpan<Point3> places)
        {
            var box = Box.Around(places, SixDigits * _unit);
            List<int> found = [];
            tree.Find([.. box.Low, .. box.High], found);
            return rim.At([.. found]);
        }

        bool hasWelded = false;
        foreach (int vertex in rim)
        {
            foreach (int other in Array.FindAll(Near(_points[vertex]), other => other != vertex))
            {
                _welds.Join(vertex, other);
                hasWelded = true;
            }
        }
        if (!hasWelded)
            return SplitSides(sides, side => Near(_points[Start(side)], _points[End(side)]));
        Triangles = Triangles.ConvertAll(face =>
            new Triangle(_welds.Find(face.A), _welds.Find(face.B), _welds.Find(face.C), face.Group)
        );
        return true;
    }

    /// <summary>Cuts triangles at the vertices that lie on their open sides, one side of each at a time.</summary>
    private bool SplitSides(int[] sides, Func<int, int[]> candidates)
    {
        HashSet<int> split = [];
        foreach (int side in sides)
        {
            if (split.Contains(side / 3))
                continue;
            Triangle face = Triangles[side / 3];
            Point3 start = _points[Start(side)];
            Point3 along = _points[End(side)] - start;
            double Place(int vertex) => (_points[vertex] - start).Dot(along) / along.Dot(along);
            bool LiesOnSide(int vertex) =>
                !face.Has(vertex)
                && Place(vertex) is > 0 and < 1
                && (_points[vertex] - start).Cross(along.Unit).Length <= SixDigits * _unit;
            int[] chain = [Start(side), .. candidates(side).Where(LiesOnSide).OrderBy(Place), End(side)];
            if (chain.Length == 2)
                continue;
            split.Add(side / 3);
            Triangle Piece(int k) => new(chain[k], chain[k + 1], face[side % 3 + 2], face.Group);
            Triangles[side / 3] = Piece(0);
            Triangles.AddRange(Arrays.Of(chain.Length - 2, k => Piece(k + 1)));
        }
        return split.Count > 0;
    }

    private int Start(int side) => SurfaceEdges.Ends(Triangles, side).From;

    private int End(int side) => SurfaceEdges.Ends(Triangles, side).To;
}
