namespace Stekloff.Fem.Meshes;

/// <summary>The smallest box along the axes that holds a set of points.</summary>
internal sealed record Box(double[] Low, double[] High)
{
    public double Diagonal => Spans.Distance(Low, High);

    public double LongestSide
    {
        get
        {
            double longest = 0;
            for (int axis = 0; axis < Low.Length; axis++)
                longest = Math.Max(longest, High[axis] - Low[axis]);
            return longest;
        }
    }

    public static Box Around(ReadOnlySpan<double> coordinates, int dimension)
    {
        var box = new Box(coordinates[..dimension].ToArray(), coordinates[..dimension].ToArray());
        for (int i = 0; i < coordinates.Length; i += dimension)
        {
            for (int axis = 0; axis < dimension; axis++)
            {
                box.Low[axis] = Math.Min(box.Low[axis], coordinates[i + axis]);
                box.High[axis] = Math.Max(box.High[axis], coordinates[i + axis]);
            }
        }
        return box;
    }
}
