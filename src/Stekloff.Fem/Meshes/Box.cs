using System.Runtime.InteropServices;

namespace Stekloff.Fem.Meshes;

/// <summary>The smallest box along the axes that holds a set of points.</summary>
internal sealed record Box(double[] Low, double[] High)
{
    public double Diagonal => Spans.Distance(Low, High);

    public Point3 Centre => 0.5 * (Point3.Of(Low) + Point3.Of(High));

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

    /// <summary>Around no points, it is inside out and infinitely so.</summary>
    public static Box Around(ReadOnlySpan<double> coordinates, int dimension)
    {
        var box = new Box(new double[dimension], new double[dimension]);
        box.Low.AsSpan().Fill(double.PositiveInfinity);
        box.High.AsSpan().Fill(double.NegativeInfinity);
        box.Include(coordinates);
        return box;
    }

    /// <summary>In space, with room to spare on every side.</summary>
    public static Box Around(ReadOnlySpan<Point3> points, double margin = 0)
    {
        Box box = Around(MemoryMarshal.Cast<Point3, double>(points), 3);
        for (int axis = 0; axis < 3; axis++)
        {
            box.Low[axis] -= margin;
            box.High[axis] += margin;
        }
        return box;
    }

    /// <summary>Grows to hold more points.</summary>
    public void Include(ReadOnlySpan<double> coordinates)
    {
        for (int i = 0; i < coordinates.Length; i += Low.Length)
        {
            for (int axis = 0; axis < Low.Length; axis++)
            {
                Low[axis] = Math.Min(Low[axis], coordinates[i + axis]);
                High[axis] = Math.Max(High[axis], coordinates[i + axis]);
            }
        }
    }
}
