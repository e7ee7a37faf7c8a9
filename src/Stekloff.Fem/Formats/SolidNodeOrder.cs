using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Formats;

/// <summary>
/// Where the nodes of a higher-order hexahedron, prism or pyramid lie in the unit cube, as file formats list them:
/// corners, edges, faces, then the interior.
/// </summary>
internal static class SolidNodeOrder
{
    /// <summary>A hexahedron's edges, around its bottom, around its top, and then upwards.</summary>
    private const string Rings = "01 12 23 30 45 56 67 74 04 15 26 37";

    private static readonly Point3 Inwards = new(1, 1, 1);

    /// <summary>Gmsh lays out each face and the interior like a smaller one. Incomplete cells lack those.</summary>
    public static Point3[] Gmsh(SolidShape shape, int order) =>
        [.. Steps(shape, order).Select(steps => 1.0 / order * steps)];

    /// <summary>
    /// The layouts that a Medit file's second-order cells may have. Gmsh writes its own there, and other programs list
    /// the edges ring by ring, with a hexahedron's faces either around it or axis by axis.
    /// </summary>
    public static Point3[][] InMedit(SolidShape shape)
    {
        if (shape == SolidShape.Hexahedron)
            return [Gmsh(shape, 2), Between(shape, $"{Rings} 02 46 05 16 27 34 06"), InVtk(shape)[0]];
        return [Gmsh(shape, 2), .. InVtk(shape)];
    }

    /// <summary>The same for VTK, whose Lagrange hexahedra once had their last two edges the other way round.</summary>
    public static Point3[][] InVtk(SolidShape shape)
    {
        const string Faces = "34 16 05 27 02 46 06";
        if (shape == SolidShape.Hexahedron)
            return [Between(shape, $"{Rings} {Faces}"), Between(shape, $"{Rings.Replace("26 37", "37 26")} {Faces}")];
        bool isPrism = shape == SolidShape.Prism;
        return [Between(shape, isPrism ? "01 12 20 34 45 53 03 14 25 04 15 23" : "01 12 23 30 04 14 24 34 02")];
    }

    /// <summary>The layout in which a second-order cell's nodes lie nearest to where a straight one's would.</summary>
    public static Point3[] Likeliest(Point3[][] layouts, SolidShape shape, Point3[] nodes)
    {
        double Misfit(Point3 place, Point3 node)
        {
            // Each node is halfway between the ends of an edge, or of a diagonal.
            double least = double.PositiveInfinity;
            for (int from = 0; from < shape.Corners.Length; from++)
            {
                int to = Array.IndexOf(shape.Corners, 2 * place - shape.Corners[from]);
                if (to >= 0)
                    least = Math.Min(least, (node - 0.5 * (nodes[from] + nodes[to])).Length);
            }
            return least * least;
        }
        return layouts.MinBy(layout => layout.Zip(nodes, Misfit).Sum())!;
    }

    /// <summary>The corners, and then the points halfway between some pairs of them.</summary>
    private static Point3[] Between(SolidShape shape, string pairs) =>
        [.. shape.Corners, .. SolidShape.Lists(pairs).Select(pair => Point3.Mean(shape.Corners.At(pair)))];

    /// <summary>The places in whole steps of the grid.</summary>
    private static List<Point3> Steps(SolidShape shape, int order)
    {
        if (order <= 0)
            return order == 0 ? [default] : [];
        Point3[] corners = shape.Corners;
        List<Point3> steps = [.. corners.Select(corner => order * corner)];
        foreach (int[] edge in shape.Edges)
        {
            for (int step = 1; step < order; step++)
                steps.Add((order - step) * corners[edge[0]] + step * corners[edge[1]]);
        }
        foreach (int[] face in shape.Faces)
        {
            Point3 origin = corners[face[0]];
            foreach (Point3 inner in face.Length == 3 ? InsideTriangle(order) : InsideSquare(order))
            {
                Point3 along = inner.X * (corners[face[1]] - origin) + inner.Y * (corners[face[^1]] - origin);
                steps.Add(order * origin + along);
            }
        }
        steps.AddRange(Inside(shape, order));
        return steps;
    }

    private static IEnumerable<Point3> Inside(SolidShape shape, int order)
    {
        if (shape != SolidShape.Prism)
            return Steps(shape, order - (shape == SolidShape.Hexahedron ? 2 : 3)).Select(inner => inner + Inwards);

        // Columns over the triangle's nodes, each like a line: its ends, then the nodes between.
        int[] heights = [1, order - 1, .. Enumerable.Range(2, Math.Max(0, order - 3))];
        return InsideTriangle(order).SelectMany(foot => heights.Select(height => foot with { Z = height }));
    }

    private static IEnumerable<Point3> InsideTriangle(int order) =>
        NodeOrder
            .Gmsh.LatticePoints(2, order)
            .Skip(3 * order)
            .Select(point => Lattice.Of(2, order).Points[point])
            .Select(weights => new Point3(weights[1], weights[2], 0));

    private static IEnumerable<Point3> InsideSquare(int order)
    {
        int side = order + 1;
        int[] grid = NodeOrder.Grid(Indices.UpTo(side * side), order);
        return Indices
            .SortedBy(grid.Length, place => grid[place])
            .Skip(4 * order)
            .Select(place => new Point3(place % side, place / side, 0));
    }
}
