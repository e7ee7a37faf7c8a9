namespace Stekloff.Fem.Meshes;

/// <summary>Finds the nearest of many segments or points, through a tree of bounding boxes.</summary>
internal sealed class SegmentTree
{
    /// <summary>So few segments are measured one by one, since a box costs nearly as much as a segment.</summary>
    private const int LeafSize = 4;

    private readonly double[][] _segments;
    private readonly int _dimension;
    private readonly Node? _root;

    /// <param name="segments">Each holds the coordinates of one end, then of the other.</param>
    public SegmentTree(double[][] segments, int dimension)
    {
        _segments = segments;
        _dimension = dimension;
        _root = segments.Length > 0 ? Build(Indices.UpTo(segments.Length)) : null;
    }

    /// <summary>Infinite when there are no segments.</summary>
    public double Distance(ReadOnlySpan<double> point)
    {
        double distance = double.PositiveInfinity;
        int found = -1;
        Search(_root, point, 0, ref distance, ref found);
        return distance;
    }

    /// <summary>The number of the nearest segment.</summary>
    public int Nearest(ReadOnlySpan<double> point)
    {
        double distance = double.PositiveInfinity;
        int found = -1;
        Search(_root, point, 0, ref distance, ref found);
        return found;
    }

    /// <summary>The segments whose own boxes meet a box. A box's diagonal can thus stand for anything in it.</summary>
    public List<int> Meeting(Box box)
    {
        List<int> found = [];
        Collect(_root, box, found);
        return found;
    }

    /// <summary>The first segment that passes within <paramref name="slack"/> of a point, or −1.</summary>
    public int FirstThrough(ReadOnlySpan<double> point, double slack)
    {
        double distance = slack;
        int found = int.MaxValue;
        Search(_root, point, slack, ref distance, ref found);
        return found == int.MaxValue ? -1 : found;
    }

    private Node Build(int[] members)
    {
        var box = Box.Around([], _dimension);
        foreach (int member in members)
            box.Include(_segments[member]);
        if (members.Length <= LeafSize)
            return new Node(box, members, null, null);
        int axis = Indices.UpTo(_dimension).MaxBy(each => box.High[each] - box.Low[each]);
        Array.Sort(
            Array.ConvertAll(members, member => _segments[member][axis] + _segments[member][_dimension + axis]),
            members
        );
        return new Node(box, [], Build(members[..(members.Length / 2)]), Build(members[(members.Length / 2)..]));
    }

    private void Search(Node? node, ReadOnlySpan<double> point, double slack, ref double best, ref int found)
    {
        if (node is null || DistanceTo(node.Box, point) > best)
            return;
        foreach (int member in node.Members)
        {
            double distance = Math.Max(slack, DistanceTo(_segments[member], point));
            if (distance < best || (distance == best && member < found))
            {
                best = distance;
                found = member;
            }
        }
        bool lowFirst = node.Low is null || DistanceTo(node.Low.Box, point) < DistanceTo(node.High!.Box, point);
        Search(lowFirst ? node.Low : node.High, point, slack, ref best, ref found);
        Search(lowFirst ? node.High : node.Low, point, slack, ref best, ref found);
    }

    private void Collect(Node? node, Box box, List<int> found)
    {
        if (node is null || !Meets(box, node.Box.Low, node.Box.High))
            return;
        foreach (int member in node.Members)
        {
            if (Meets(box, _segments[member], _segments[member].AsSpan(_dimension)))
                found.Add(member);
        }
        Collect(node.Low, box, found);
        Collect(node.High, box, found);
    }

    /// <summary>Whether a box meets the one that has two points as opposite corners.</summary>
    private bool Meets(Box box, ReadOnlySpan<double> corner, ReadOnlySpan<double> opposite)
    {
        for (int axis = 0; axis < _dimension; axis++)
        {
            bool isBelow = corner[axis] < box.Low[axis] && opposite[axis] < box.Low[axis];
            if (isBelow || (corner[axis] > box.High[axis] && opposite[axis] > box.High[axis]))
                return false;
        }
        return true;
    }

    private double DistanceTo(Box box, ReadOnlySpan<double> point)
    {
        double sum = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double gap = point[axis] - Math.Clamp(point[axis], box.Low[axis], box.High[axis]);
            sum += gap * gap;
        }
        return Math.Sqrt(sum);
    }

    private double DistanceTo(double[] segment, ReadOnlySpan<double> point)
    {
        double along = 0;
        double length = 0;
        double sum = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double step = segment[_dimension + axis] - segment[axis];
            along += step * (point[axis] - segment[axis]);
            length += step * step;
        }
        along = length > 0 ? Math.Clamp(along / length, 0, 1) : 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            double gap = point[axis] - segment[axis] - along * (segment[_dimension + axis] - segment[axis]);
            sum += gap * gap;
        }
        return Math.Sqrt(sum);
    }

    private sealed record Node(Box Box, int[] Members, Node? Low, Node? High);
}
