using System.Text;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Surfaces;

namespace Stekloff.Meshing;

/// <summary>Has Gmsh fill a polygon, or the inside of a closed curve. Collective throughout.</summary>
/// <param name="source">What messages call it.</param>
/// <param name="cells">Along the longer side of its bounding box.</param>
internal sealed class PlaneMesher(Comm comm, string source, int cells, double scale)
{
    /// <summary>Each halves the arcs beside the cells that bending would fold.</summary>
    private const int MostRounds = 8;

    /// <summary>Side k runs from corner k to the next, both counted from 1, and has the tag k.</summary>
    public InputMesh Polygon(Point3[] given)
    {
        // A corner may be repeated, and the last often repeats the first.
        int[] kept = Indices.Where(given.Length, k => given[k] != given[(k + 1) % given.Length]);
        Point3[] corners = given.At(kept);
        if (corners.Length < 3)
            throw new InputException($"{source} needs at least three different corners.");
        if (Crossings.OfPolygon(corners).FirstOrDefault() is Crossing crossing)
        {
            throw new InputException(
                $"{source} intersects or touches itself: its sides {kept[crossing.First] + 1} and "
                    + $"{kept[crossing.Second] + 1} meet at {crossing.Place.Describe(2)}. List the corners in their "
                    + "order around the body."
            );
        }
        int whole = given.Length + 1;
        RawMesh raw = Fill(corners, side => [kept[side] + 1, whole], whole, keepsSides: false);
        Dictionary<Point3, int> keptAt = kept.DistinctBy(k => given[k]).ToDictionary(k => given[k]);
        int[] originals = Array.ConvertAll(given, corner => keptAt[corner]);
        return comm.Together(() => InputMesh.Inspect(raw, scale, out _)) with
        {
            Drawing = Ring(given, kept, originals),
        };
    }

    public InputMesh Curve(Func<double, Point3> place)
    {
        var curve = ClosedCurve.Trace(place, source, cells);
        for (int round = 0; ; round++)
        {
            Point3[] corners = curve.Corners;
            RawMesh raw = Fill(corners, _ => [1], whole: 1, keepsSides: true);
            var numbers = Indices.UpTo(raw.PointCount).DistinctBy(raw.Point).ToDictionary(raw.Point);
            foreach (Point3[] arc in curve.Arcs)
            {
                int[] nodes = [numbers[arc[0]], numbers[arc[^1]], .. Array.ConvertAll(arc[1..^1], raw.AddPoint)];
                raw.Outline.Add(new OutlinePiece(Dimension: 1, Entity: 1, Order: arc.Length - 1, nodes));
            }
            TrueShape? shape = null;
            InputMesh input = comm.Together(() => InputMesh.Inspect(raw, scale, out shape));
            if (!shape!.IsStraightened || round == MostRounds)
                return input with
                {
                    Drawing = Ring(corners, Indices.UpTo(corners.Length), Indices.UpTo(corners.Length)),
                };
            curve.HalveNear(shape.Wishes(double.PositiveInfinity).ConvertAll(wish => 1 / scale * wish.Place));
        }
    }

    /// <param name="used">The corners that the sides join, in order.</param>
    private Drawing Ring(Point3[] corners, int[] used, int[] originals)
    {
        double area = 0;
        for (int k = 1; k + 1 < corners.Length; k++)
            area += (corners[k] - corners[0]).Cross(corners[k + 1] - corners[0]).Z;
        int[] facets = Arrays.Of(2 * used.Length, k => used[(k + 1) / 2 % used.Length]);
        return new Drawing(corners, area > 0 ? facets : [.. Enumerable.Reverse(facets)], originals).Scaled(scale);
    }

    /// <param name="tagsOf">The boundaries that a side is in.</param>
    /// <param name="whole">The tag of the whole boundary.</param>
    /// <param name="keepsSides">Whether each side must stay one facet.</param>
    private RawMesh Fill(Point3[] corners, Func<int, int[]> tagsOf, int whole, bool keepsSides)
    {
        var box = Box.Around(corners);
        var frame = new UnitFrame(box);
        Point3[] moved = Array.ConvertAll(corners, frame.Into);
        RawMesh raw;
        try
        {
            byte[] bytes = GmshProgram.RunOnRoot(comm, source, scratch =>
                GmshTask.Meshing(scratch, Script(moved, frame.Into(box.LongestSide / cells), keepsSides))
            );
            raw = comm.Together(() => new GmshReader(new Scanner(bytes, source), isWhole: true).Read());
        }
        catch (GmshException)
        {
            throw new InputException($"Gmsh could not mesh {source}, which all but touches itself. Widen the gap.");
        }
        frame.Leave(raw);
        raw.IsClearOfItself = true;
        RawSimplices facets = raw.Simplices(1);
        for (int facet = 0; facet < facets.Count; facet++)
            facets.Labels[facet] = facets.Tags.LabelOf(tagsOf(facets.Entities[facet] - 1));
        facets.Tags.Names[whole] = "boundary";
        raw.Simplices(2).Tags.Names[1] = "domain";
        return raw;
    }

    private static string Script(Point3[] corners, double width, bool keepsSides)
    {
        // Beside short sides, this algorithm's cells grow as quickly as their shapes allow.
        const int Delaunay = 5;
        var script = new StringBuilder();
        int count = corners.Length;
        for (int k = 0; k < count; k++)
            script.AppendLine($"Point({k + 1}) = {{{corners[k].X:R}, {corners[k].Y:R}, 0}};");
        for (int k = 1; k <= count; k++)
            script.AppendLine($"Line({k}) = {{{k}, {k % count + 1}}};");
        return $$"""
            {{script}}
            Curve Loop(1) = {1:{{count}}};
            Plane Surface(1) = {1};
            Physical Surface(1) = {1};
            {{(keepsSides ? $"Transfinite Curve{{1:{count}}} = 2;" : "")}}
            Mesh.CharacteristicLengthExtendFromBoundary = 0;
            Mesh.CharacteristicLengthMax = {{width:R}};
            Mesh.Algorithm = {{Delaunay}};
            Mesh.SaveAll = 1;
            Mesh 2;
            """;
    }
}
