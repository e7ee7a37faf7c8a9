using System.Runtime.InteropServices;

namespace Stekloff.Fem.Meshes;

/// <summary>Two coordinates for each point of a triangle mesh that lies in a plane of space.</summary>
internal static class FlatCoordinates
{
    /// <summary>
    /// How far points may lie off their plane, as a share of their size. Six digits leave each coordinate off by up to
    /// 5e-6 of itself, and a plane through three such points more.
    /// </summary>
    private const double WrittenError = 3e-5;

    /// <summary>However far away the mesh is, more than this share of its own size is a true bend.</summary>
    private const double MostWarp = 1e-3;

    /// <summary>
    /// An extent is rounding only below this share of the next one. A thin strip in a tilted plane has two small
    /// extents, and its width must not be taken for rounding.
    /// </summary>
    private const double MostTilt = 1e-4;

    public static double[] Of(RawMesh raw)
    {
        RawSimplices triangles = raw.Simplices(2);
        bool[] isUsed = new bool[raw.PointCount];
        foreach (int point in CollectionsMarshal.AsSpan(triangles.Vertices))
            isUsed[point] = true;
        triangles.Curved.ForEach(cell => Array.ForEach(cell.Nodes, point => isUsed[point] = true));
        double[] points = [.. raw.Points];
        double[] used = Spans.Rows(points, 3, Indices.Where(isUsed.Length, point => isUsed[point]));
        var box = Box.Around(used, 3);
        double[][] axes = UprightAxes(box, raw.Source, raw.Warnings) ?? TiltedAxes(raw, used, Tolerance(box));

        double[] flat = new double[2 * raw.PointCount];
        ReadOnlySpan<double> all = CollectionsMarshal.AsSpan(raw.Points);
        for (int i = 0; i < flat.Length; i++)
            flat[i] = Spans.Dot(axes[i % 2], all[(i / 2 * 3)..]);
        return flat;
    }

    /// <param name="points">Three coordinates each.</param>
    public static bool LieInAPlane(List<double> points)
    {
        var box = Box.Around([.. points], 3);
        return points.Count == 0 || NormalAxis(box) is not null || PlaneAxes([.. points], Tolerance(box)) is not null;
    }

    /// <summary>The plane's axes, if they are two of those of space.</summary>
    /// <param name="box">Around the points that the triangles use.</param>
    public static double[][]? UprightAxes(Box box, string source, List<string> warnings) =>
        NormalAxis(box) is int normal ? OtherAxes(normal, source, warnings) : null;

    private static double Distance(Box box) => Spans.Distance(box.Low, [0, 0, 0]);

    private static double Tolerance(Box box) =>
        Math.Min(WrittenError * (box.Diagonal + Distance(box)), MostWarp * box.Diagonal)
        + Rounding.OfCoordinate * Distance(box);

    /// <summary>The axis along which a box has no extent, if there is one.</summary>
    private static int? NormalAxis(Box box)
    {
        double Extent(int axis) => box.High[axis] - box.Low[axis];
        int thinnest = 0;
        for (int axis = 1; axis < 3; axis++)
        {
            if (Extent(axis) <= Extent(thinnest))
                thinnest = axis;
        }
        double width = Math.Min(Extent((thinnest + 1) % 3), Extent((thinnest + 2) % 3));
        double rounding = Rounding.OfCoordinate * Distance(box);
        return Extent(thinnest) <= Math.Min(Tolerance(box), MostTilt * width + rounding) ? thinnest : null;
    }

    private static double[][] OtherAxes(int normal, string source, List<string> warnings)
    {
        if (normal != 2)
            warnings.Add(
                $"{source} lies in the {(normal == 0 ? "yz" : "xz")} plane. "
                    + "In the case and the results, its two axes are called x and y."
            );
        List<double[]> axes =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        axes.RemoveAt(normal);
        return [.. axes];
    }

    private static double[][] TiltedAxes(RawMesh raw, double[] points, double tolerance)
    {
        double[][] axes = PlaneAxes(points, tolerance)
            ?? throw new MeshException(
                $"{raw.Source} is a curved surface in 3D, or has parts in different planes. "
                    + "Only regions of one plane and solids can be solved. "
                    + "Mesh the volume that it bounds (gmsh -3, with a Physical Volume if there "
                    + "are other physical groups), or save it as STL to have it filled."
            );
        raw.Warnings.Add(
            $"{raw.Source} lies in a tilted plane. "
                + "In the case and the results, x and y are coordinates within that plane."
        );
        return axes;
    }

    /// <summary>Null if the points lie in no plane.</summary>
    private static double[][]? PlaneAxes(double[] points, double tolerance)
    {
        // Gram–Schmidt on the offsets from the first point, taking the longest remainder each time.
        var axes = new List<double[]>();
        double[] offset = new double[3];
        for (int pass = 0; pass < 3; pass++)
        {
            double longest = 0;
            double[] direction = [];
            for (int i = 0; i < points.Length; i += 3)
            {
                points.AsSpan(i, 3).CopyTo(offset);
                Spans.AddScaled(offset, -1, points.AsSpan(0, 3));
                foreach (double[] axis in axes)
                    Spans.AddScaled(offset, -Spans.Dot(axis, offset), axis);
                double length = Math.Sqrt(Spans.Dot(offset, offset));
                if (length > longest)
                {
                    longest = length;
                    direction = Array.ConvertAll(offset, x => x / length);
                }
            }
            axes.Add(longest > 0 ? direction : [0, 0, 0]);
            if (pass == 2 && longest > tolerance)
                return null;
        }
        return [axes[0], axes[1]];
    }
}
