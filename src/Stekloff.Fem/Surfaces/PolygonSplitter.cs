namespace Stekloff.Fem.Surfaces;

/// <summary>Cuts a polygon in space into triangles, by clipping the ear with the shortest diagonal each time.</summary>
internal sealed class PolygonSplitter
{
    /// <summary>Of two sides' product. A corner that turns less is straight, and its ear would have no area.</summary>
    private const double LeastTurn = 1e-6;

    /// <summary>By what share a later diagonal must be shorter, so that rounding does not decide a tie.</summary>
    private const double TieMargin = 1e-9;

    private readonly Point3[] _points;
    private readonly List<int> _ring;
    private readonly Point3 _normal;

    private PolygonSplitter(Point3[] points, int[] vertices)
    {
        _points = points;
        _ring = [.. vertices];
        for (int k = 1; k + 1 < vertices.Length; k++)
            _normal += (At(k) - At(0)).Cross(At(k + 1) - At(0));
        _normal = _normal.Unit;
    }

    public static void Split(Point3[] points, int[] vertices, int group, List<Triangle> triangles)
    {
        if (vertices.Length == 3)
            triangles.Add(new Triangle(vertices[0], vertices[1], vertices[2], group));
        else if (vertices.Length > 3)
            new PolygonSplitter(points, vertices).Clip(group, triangles);
    }

    private void Clip(int group, List<Triangle> triangles)
    {
        List<double> costs = [.. Arrays.Of(_ring.Count, Cost)];
        while (_ring.Count >= 3)
        {
            // A polygon with no ear is degenerate. The checks on its triangles will say how.
            int ear = 0;
            for (int k = 1; k < costs.Count; k++)
                ear = costs[k] < (1 - TieMargin) * costs[ear] ? k : ear;
            triangles.Add(new Triangle(_ring[Wrapped(ear - 1)], _ring[ear], _ring[Wrapped(ear + 1)], group));
            _ring.RemoveAt(ear);
            costs.RemoveAt(ear);
            costs[Wrapped(ear - 1)] = Cost(ear - 1);
            costs[Wrapped(ear)] = Cost(ear);
        }
    }

    /// <summary>The length of the diagonal that cuts off a corner, or infinity if that leaves the polygon.</summary>
    private double Cost(int corner)
    {
        Point3 before = At(corner - 1);
        Point3 tip = At(corner);
        Point3 after = At(corner + 1);
        if (!(Turn(before, tip, after) > LeastTurn))
            return double.PositiveInfinity;
        foreach (int vertex in _ring)
        {
            Point3 other = _points[vertex];
            if (other == before || other == tip || other == after)
                continue;
            bool isLeftOfSides = Turn(before, tip, other) >= 0 && Turn(tip, after, other) >= 0;
            if (isLeftOfSides && Turn(after, before, other) >= -LeastTurn)
                return double.PositiveInfinity;
        }
        return (after - before).Length;
    }

    /// <summary>The sine of the turn at the middle point, seen from outside.</summary>
    private double Turn(Point3 from, Point3 through, Point3 to) =>
        (through - from).Unit.Cross((to - through).Unit).Dot(_normal);

    private Point3 At(int corner) => _points[_ring[Wrapped(corner)]];

    private int Wrapped(int corner) => (corner + _ring.Count) % _ring.Count;
}
