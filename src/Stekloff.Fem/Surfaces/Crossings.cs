using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Surfaces;

/// <summary>Finds where a surface, or a polygon in the plane, cuts or touches itself.</summary>
internal static class Crossings
{
    /// <summary>Of the body's size. Parts that come nearer touch: no cell could lie between them.</summary>
    private const double Touching = 1e-10;

    /// <summary>A point where two triangles meet other than in their common vertices and edge, or null.</summary>
    public static Point3? OfSurface(Point3[] points, List<Triangle> triangles, Box body)
    {
        double slack = Slack(body);
        Box[] boxes = [.. triangles.Select(triangle => Box.Around(triangle.Corners(points), slack))];
        foreach ((int first, int second) in Neighbours(boxes))
        {
            Point3? place = Pierces(points, triangles[first], triangles[second], slack)
                ?? Pierces(points, triangles[second], triangles[first], slack);
            if (place is not null)
                return place;
        }
        return null;
    }

    /// <summary>The pairs of sides that meet other than in a common corner. Side k starts at corner k.</summary>
    public static IEnumerable<Crossing> OfPolygon(Point3[] corners)
    {
        double slack = Slack(Box.Around(corners));
        Point3 At(int corner) => corners[corner % corners.Length];
        Point3? DoublesBack(int corner) =>
            Nearest(At(corner), At(corner + 1), At(corner + 2), slack)
            ?? Nearest(At(corner + 1), At(corner + 2), At(corner), slack);
        foreach ((int i, int j) in Neighbours(Arrays.Of(corners.Length, k => Box.Around([At(k), At(k + 1)], slack))))
        {
            Point3? place;
            if (j == i + 1)
                place = DoublesBack(i);
            else if (j == i + corners.Length - 1)
                place = DoublesBack(j);
            else
                place = Meeting(At(i), At(i + 1), At(j), At(j + 1), new Point3(0, 0, 1), slack);
            if (place is Point3 found)
                yield return new Crossing(i, j, found);
        }
    }

    private static double Slack(Box body) => Touching * body.Diagonal + Rounding.OfCoordinate * body.Centre.Length;

    /// <summary>The pairs of boxes that meet, with the lower number first.</summary>
    private static IEnumerable<(int First, int Second)> Neighbours(Box[] boxes)
    {
        var tree = new SegmentTree(Array.ConvertAll(boxes, double[] (box) => [.. box.Low, .. box.High]), 3);
        for (int first = 0; first < boxes.Length; first++)
        {
            foreach (int second in tree.Meeting(boxes[first]))
            {
                if (second > first)
                    yield return (first, second);
            }
        }
    }

    /// <summary>
    /// Where one triangle's edge meets another triangle. Two that meet beyond a common vertex do so on an edge that
    /// lacks that vertex. Two with a common edge can only be folded flat onto each other.
    /// </summary>
    private static Point3? Pierces(Point3[] points, Triangle one, Triangle other, double slack)
    {
        Point3[] corners = other.Corners(points);
        Point3 normal = Drawing.Normal(corners).Unit;
        for (int k = 0; k < 3; k++)
        {
            Point3 from = points[one[k]];
            Point3 to = points[one[k + 1]];
            if (other.Has(one[k]) && other.Has(one[k + 1]))
            {
                Point3 tip = points[one[k + 2]] - from;
                Point3 across = (to - from).Cross(normal);
                bool isInPlane = Math.Abs(tip.Dot(normal)) <= slack;
                bool isOnSameSide = tip.Dot(across) * (Point3.Mean(corners) - from).Dot(across) > 0;
                return isInPlane && isOnSameSide ? 0.5 * (from + to) : null;
            }
            bool isFree = !other.Has(one[k]) && !other.Has(one[k + 1]);
            if (isFree && Meeting(from, to, corners, normal, slack) is Point3 place)
                return place;
        }
        return null;
    }

    /// <summary>Where a segment meets a triangle.</summary>
    private static Point3? Meeting(Point3 from, Point3 to, Point3[] corners, Point3 normal, double slack)
    {
        double start = (from - corners[0]).Dot(normal);
        double end = (to - corners[0]).Dot(normal);
        if (Math.Min(start, end) > slack || Math.Max(start, end) < -slack)
            return null;
        bool Holds(Point3 point) =>
            Indices.All(3, k => (corners[(k + 1) % 3] - corners[k]).Cross(point - corners[k]).Dot(normal) >= 0);
        bool isInPlane = Math.Max(Math.Abs(start), Math.Abs(end)) <= slack;
        Point3 place = isInPlane ? from : from + Math.Clamp(start / (start - end), 0, 1) * (to - from);
        if (Holds(place))
            return place;
        for (int k = 0; k < 3; k++)
        {
            Point3? onSide = isInPlane
                ? Meeting(from, to, corners[k], corners[(k + 1) % 3], normal, slack)
                : Nearest(corners[k], corners[(k + 1) % 3], place, slack);
            if (onSide is not null)
                return onSide;
        }
        return null;
    }

    /// <summary>Where two segments in one plane meet.</summary>
    private static Point3? Meeting(Point3 a, Point3 b, Point3 c, Point3 d, Point3 normal, double slack)
    {
        double Height(Point3 from, Point3 to, Point3 point) => (to - from).Unit.Cross(point - from).Dot(normal);
        bool Parts(double one, double other) => Math.Min(one, other) < -slack && Math.Max(one, other) > slack;
        double start = Height(c, d, a);
        double end = Height(c, d, b);
        if (Parts(start, end) && Parts(Height(a, b, c), Height(a, b, d)))
            return a + start / (start - end) * (b - a);
        return Nearest(a, b, c, slack) ?? Nearest(a, b, d, slack) ?? Nearest(c, d, a, slack) ?? Nearest(c, d, b, slack);
    }

    /// <summary>A point, if it lies on a segment.</summary>
    private static Point3? Nearest(Point3 from, Point3 to, Point3 point, double slack)
    {
        Point3 along = to - from;
        double share = Math.Clamp((point - from).Dot(along) / along.Dot(along), 0, 1);
        return (point - from - share * along).Length <= slack ? point : null;
    }
}

/// <summary>Two sides of a polygon, and where they meet.</summary>
internal sealed record Crossing(int First, int Second, Point3 Place);
