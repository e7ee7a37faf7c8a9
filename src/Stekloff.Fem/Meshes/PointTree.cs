namespace Stekloff.Fem.Meshes;

/// <summary>Finds those of many points that lie in a box, by halving them along the widest axis.</summary>
internal sealed class PointTree
{
    /// <summary>So few points are tested one by one, which spares building boxes around them.</summary>
    private const int LeafSize = 8;

    private readonly double[] _coordinates;
    private readonly int _dimension;
    private readonly int[] _order;

    /// <summary>By node of a complete binary tree: the low corner of its points' box, then the high one.</summary>
    private readonly double[] _boxes;

    public PointTree(double[] coordinates, int dimension)
    {
        _coordinates = coordinates;
        _dimension = dimension;
        _order = Indices.UpTo(coordinates.Length / dimension);

        // A leaf is at least half full, a tree has twice as many nodes as leaves, and the root is node 1.
        int nodes = 4 * _order.Length / LeafSize + 2;
        _boxes = new double[2 * dimension * nodes];
        Build(1, 0, _order.Length, new double[_order.Length]);
    }

    /// <summary>Adds the numbers of the points in a box to a list.</summary>
    /// <param name="box">Its low corner, then its high one.</param>
    public void Find(ReadOnlySpan<double> box, List<int> found) => Find(1, 0, _order.Length, box, found);

    private void Build(int node, int first, int count, double[] keys)
    {
        Span<double> box = _boxes.AsSpan(2 * _dimension * node, 2 * _dimension);
        int widest = 0;
        for (int axis = 0; axis < _dimension; axis++)
        {
            box[axis] = double.PositiveInfinity;
            box[_dimension + axis] = double.NegativeInfinity;
            foreach (int point in _order.AsSpan(first, count))
            {
                double x = _coordinates[point * _dimension + axis];
                box[axis] = Math.Min(box[axis], x);
                box[_dimension + axis] = Math.Max(box[_dimension + axis], x);
            }
            widest = box[_dimension + axis] - box[axis] > box[_dimension + widest] - box[widest] ? axis : widest;
        }
        if (count <= LeafSize)
            return;
        for (int k = first; k < first + count; k++)
            keys[k] = _coordinates[_order[k] * _dimension + widest];
        Array.Sort(keys, _order, first, count);
        Build(2 * node, first, count / 2, keys);
        Build(2 * node + 1, first + count / 2, count - count / 2, keys);
    }

    private void Find(int node, int first, int count, ReadOnlySpan<double> box, List<int> found)
    {
        for (int axis = 0; axis < _dimension; axis++)
        {
            if (
                _boxes[2 * _dimension * node + axis] > box[_dimension + axis]
                || _boxes[(2 * node + 1) * _dimension + axis] < box[axis]
            )
                return;
        }
        if (count > LeafSize)
        {
            Find(2 * node, first, count / 2, box, found);
            Find(2 * node + 1, first + count / 2, count - count / 2, box, found);
            return;
        }
        foreach (int point in _order.AsSpan(first, count))
        {
            bool isInside = true;
            for (int axis = 0; axis < _dimension; axis++)
                isInside &=
                    _coordinates[point * _dimension + axis] >= box[axis]
                    && _coordinates[point * _dimension + axis] <= box[_dimension + axis];
            if (isInside)
                found.Add(point);
        }
    }
}
