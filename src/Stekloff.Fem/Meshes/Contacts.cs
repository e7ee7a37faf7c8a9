using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Finds parts of a mesh that overlap, or that touch without sharing nodes. Each boundary facet has probes just inside
/// and just outside it. One inside must lie in no other cell, and one outside in none at all.
/// </summary>
internal sealed class Contacts
{
    /// <summary>
    /// In barycentric terms. It is above the rounding of coordinates that were written with six digits.
    /// </summary>
    private const double Depth = 2e-3;

    /// <summary>Consecutive cells lie together, so most runs of this many are passed over with one look.</summary>
    private const int Run = 32;

    /// <summary>
    /// How far curved cells are taken to reach beyond their vertices' box, as a share of its diagonal.
    /// </summary>
    private const double MostBulge = 0.3;

    /// <summary>
    /// Of the iteration that inverts a curved cell's map. A point that needs more is taken to be outside.
    /// </summary>
    private const int MostSteps = 40;

    /// <summary>A barycentric coordinate below this ends that iteration: no bulge reaches so far.</summary>
    private const double FarOutside = -0.7;

    /// <summary>So does a step this small, which is far below a probe's depth.</summary>
    private const double Settled = 1e-3 * Depth;

    /// <summary>Facets face each other if their normals are opposed to within about 25°.</summary>
    private const double LeastCosine = 0.9;

    /// <summary>
    /// On an edge and on a face: one near the middle and one near each vertex, off any line of symmetry.
    /// </summary>
    private static readonly double[][][] Places =
    [
        [
            [0.4731, 0.5269],
            [0.9537, 0.0463],
            [0.0419, 0.9581],
        ],
        [
            [0.3119, 0.3547, 0.3334],
            [0.8713, 0.0541, 0.0746],
            [0.0677, 0.8809, 0.0514],
            [0.0583, 0.0719, 0.8698],
        ],
    ];

    private readonly Mesh _mesh;
    private readonly CellMap _facetMap;
    private readonly string _source;
    private readonly int _probesPerFacet;
    private readonly double[] _probes;
    private readonly Dictionary<int, int> _facetOfSlot = [];

    /// <summary>For each facet that touches others, their vertices.</summary>
    private readonly SortedDictionary<int, SortedSet<int>> _facing = [];

    private Contacts(Mesh mesh, string source)
    {
        _mesh = mesh;
        _source = source;
        _probesPerFacet = 2 * Places[mesh.Dimension - 2].Length;
        _facetMap = new CellMap(mesh, LagrangeElement.Of(mesh.Dimension, 1));
        _probes = new double[mesh.Boundary.Length * _probesPerFacet * mesh.Dimension];
    }

    /// <summary>
    /// Refuses overlaps and hanging nodes. Gives a warning about parts that touch but are not joined, or null.
    /// </summary>
    /// <param name="cutVertices">Those that coincide with others, which another warning covers.</param>
    public static string? Check(Mesh mesh, string source, Predicate<int> cutVertices)
    {
        var contacts = new Contacts(mesh, source);
        contacts.PlaceProbes();
        contacts.Search();
        return contacts.Verdict(cutVertices);
    }

    private static bool IsInside(int probe) => probe % 2 == 0;

    private void PlaceProbes()
    {
        Span<double> barycentric = stackalloc double[_mesh.Corners];
        for (int probe = 0; probe < _mesh.Boundary.Length * _probesPerFacet; probe++)
        {
            BoundaryFacet facet = _mesh.Boundary[probe / _probesPerFacet];
            _facetOfSlot[facet.Cell * _mesh.Corners + facet.Side] = probe / _probesPerFacet;
            double depth = IsInside(probe) ? Depth : -Depth;
            double[] onFacet = Places[_mesh.Dimension - 2][probe % _probesPerFacet / 2];
            for (int v = 0, k = 0; v < _mesh.Corners; v++)
                barycentric[v] = v == facet.Side ? depth : (1 - depth) * onFacet[k++];
            _mesh.Locate(facet.Cell, barycentric, _probes.AsSpan(probe * _mesh.Dimension, _mesh.Dimension));
        }
    }

    private void Search()
    {
        var tree = new PointTree(_probes, _mesh.Dimension);
        double[] box = new double[2 * _mesh.Dimension];
        var map = new CellMap(_mesh, LagrangeElement.Of(_mesh.Dimension, 1));
        List<int> found = [];
        bool AnyIn(int first, int count)
        {
            BoxAround(first, count, box);
            found.Clear();
            tree.Find(box, found);
            return found.Count > 0;
        }
        for (int first = 0; first < _mesh.CellCount; first += Run)
        {
            int count = Math.Min(Run, _mesh.CellCount - first);
            if (!AnyIn(first, count))
                continue;
            for (int cell = first; cell < first + count; cell++)
            {
                if (!AnyIn(cell, 1))
                    continue;
                map.MoveTo(cell);
                foreach (int probe in found)
                    Examine(probe, cell, map.Gradients);
            }
        }
    }

    private void BoxAround(int first, int count, double[] box)
    {
        int dimension = _mesh.Dimension;
        bool isCurved = _mesh.Curvature?.Patches.AsSpan(first, count).ContainsAnyExcept(-1) == true;
        ReadOnlySpan<int> vertices = _mesh.Cells.AsSpan(first * _mesh.Corners, count * _mesh.Corners);
        for (int axis = 0; axis < dimension; axis++)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            foreach (int vertex in vertices)
            {
                double x = _mesh.Coordinates[vertex * dimension + axis];
                low = double.MinNative(low, x);
                high = double.MaxNative(high, x);
            }
            box[axis] = low;
            box[dimension + axis] = high;
        }
        double margin = isCurved ? MostBulge * Spans.Distance(box.AsSpan(0, dimension), box.AsSpan(dimension)) : 0;
        for (int k = 0; k < box.Length; k++)
            box[k] += k < dimension ? -margin : margin;
    }

    private void Examine(int probe, int cell, double[] gradients)
    {
        int facet = probe / _probesPerFacet;
        Span<double> barycentric = stackalloc double[_mesh.Corners];
        ReadOnlySpan<double> point = _probes.AsSpan(probe * _mesh.Dimension, _mesh.Dimension);
        if (_mesh.Boundary[facet].Cell == cell || !Holds(cell, point, gradients, barycentric))
            return;
        if (IsInside(probe))
        {
            throw new MeshException(
                $"{_source}: two parts overlap near {Point3.Of(point).Describe(_mesh.Dimension)}, so the mesh is not "
                    + "one body. In Gmsh, join them with BooleanFragments, "
                    + "or cut one out of the other with BooleanDifference."
            );
        }

        int nearest = 0;
        for (int side = 1; side < barycentric.Length; side++)
            nearest = barycentric[side] < barycentric[nearest] ? side : nearest;
        if (!_facetOfSlot.TryGetValue(cell * _mesh.Corners + nearest, out int other) || !Oppose(facet, other))
            return;
        NoteFacing(facet, other);
        NoteFacing(other, facet);
    }

    private void NoteFacing(int facet, int other)
    {
        if (!_facing.TryGetValue(facet, out SortedSet<int>? vertices))
            _facing[facet] = vertices = [];
        vertices.UnionWith(Vertices(other));
    }

    /// <summary>Whether a cell holds a point, and where. A curved cell's map is inverted by iteration.</summary>
    private bool Holds(int cell, ReadOnlySpan<double> point, double[] gradients, Span<double> barycentric)
    {
        Span<double> position = stackalloc double[_mesh.Dimension];
        barycentric.Clear();
        barycentric[0] = 1;
        _mesh.Point(_mesh.Cell(cell)[0]).CopyTo(position);
        for (int steps = 0; steps < MostSteps; steps++)
        {
            double change = 0;
            double least = 1;
            for (int a = 0; a < _mesh.Dimension; a++)
            {
                double step = 0;
                for (int axis = 0; axis < _mesh.Dimension; axis++)
                    step += gradients[3 * a + axis] * (point[axis] - position[axis]);
                barycentric[a + 1] += step;
                barycentric[0] -= step;
                change += Math.Abs(step);
                least = Math.Min(least, barycentric[a + 1]);
            }
            least = Math.Min(least, barycentric[0]);
            if (least < FarOutside || !_mesh.IsCurved(cell) || change < Settled)
                return least > 0;
            _mesh.Locate(cell, barycentric, position);
        }
        return false;
    }

    /// <summary>
    /// Whether two facets face each other. In a crease, a probe can reach a facet that only adjoins its own.
    /// </summary>
    private bool Oppose(int facet, int other)
    {
        double[] Normal(BoundaryFacet side)
        {
            _facetMap.MoveTo(side.Cell);
            return _facetMap.Normal(side.Side);
        }
        return Spans.Dot(Normal(_mesh.Boundary[facet]), Normal(_mesh.Boundary[other])) < -LeastCosine;
    }

    private int[] Vertices(int facet)
    {
        ReadOnlySpan<int> cell = _mesh.Cell(_mesh.Boundary[facet].Cell);
        int side = _mesh.Boundary[facet].Side;
        return [.. cell[..side], .. cell[(side + 1)..]];
    }

    private string? Verdict(Predicate<int> cutVertices)
    {
        string Place(int vertex) => Point3.Of(_mesh.Point(vertex)).Describe(_mesh.Dimension);
        foreach ((int facet, SortedSet<int> facing) in _facing)
        {
            // The cells across share all of this facet's vertices, and yet not the facet. A slit has two nodes in one
            // place.
            int[] vertices = Vertices(facet);
            int[] extra = [.. facing.Except(vertices)];
            if (!facing.IsSupersetOf(vertices) || Array.Exists(extra, cutVertices))
                continue;
            throw new MeshException(
                $"{_source}: the node at {Place(extra[0])} hangs on the side of a neighbouring cell that does not "
                    + "have it, so the mesh is not conforming. "
                    + "Split that neighbour too, or mesh the geometry again."
            );
        }
        foreach (int facet in _facing.Keys)
        {
            if (Array.Exists(Vertices(facet), cutVertices) && _facing[facet].Count == _mesh.Dimension)
                continue;
            string place = Point3
                .Of(_probes.AsSpan(facet * _probesPerFacet * _mesh.Dimension, _mesh.Dimension))
                .Describe(_mesh.Dimension);
            return $"{_source}: two parts touch near {place} but share no nodes there, so both faces count as "
                + "boundary. Unless that is a slit, join them; in Gmsh, use BooleanFragments.";
        }
        return null;
    }
}
