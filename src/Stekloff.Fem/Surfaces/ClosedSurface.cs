using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Surfaces;

/// <summary>One connected part of a closed surface.</summary>
/// <param name="Triangles">Anticlockwise from outside the solid.</param>
/// <param name="CavityOf">For the wall of a cavity, the number of the shell around it.</param>
internal sealed record Shell(List<Triangle> Triangles, int? CavityOf);

/// <summary>A surface that bounds a solid. A shell that lies inside an odd number of others is a cavity.</summary>
/// <param name="Drawing">With the file's own vertices.</param>
/// <param name="Box">Around the vertices that its triangles use.</param>
internal sealed record ClosedSurface(string Source, Drawing Drawing, Box Box, List<Shell> Shells, string[] GroupNames)
{
    /// <summary>Each is tested against all that could hold it.</summary>
    private const int MostShells = 5000;

    /// <summary>The sizes of a body whose cells' volumes stay far from overflow and from zero.</summary>
    private const double LeastSize = 1e-30;
    private const double MostSize = 1e30;

    /// <exception cref="MeshException">It is open, or intersects itself.</exception>
    public static ClosedSurface From(RawSurface raw)
    {
        Point3[] points = [.. raw.Points];
        var box = Box.Around(points.At([.. raw.Faces.SelectMany(face => face).Distinct()]));
        if (raw.Faces.Count > 0 && box.Diagonal is > MostSize or (> 0 and < LeastSize))
            throw new MeshException($"{raw.Source} has size {box.Diagonal:G3}, which is out of range. Rescale it.");
        var mended = SurfaceMender.Mend(raw, box);
        List<Triangle> triangles = mended.Triangles;
        if (triangles.Count == 0)
        {
            throw new MeshException(
                $"{raw.Source} has no faces with any area, so it bounds no solid. "
                    + "If it is a cloud of points, reconstruct a closed surface from them first."
            );
        }

        var edges = new SurfaceEdges(triangles);
        RefuseHoles(raw.Source, points, triangles, edges);
        RefuseCrossings(raw.Source, points, triangles, edges, box);
        List<List<Triangle>> parts = OrientedParts(points, triangles, edges);
        if (parts.Count > MostShells)
            throw new MeshException($"{raw.Source} has over {MostShells:N0} separate shells. Remove the small ones.");
        List<Shell> shells = Nest(points, parts);
        int[] facets = [.. shells.SelectMany(shell => shell.Triangles).SelectMany(t => new[] { t.A, t.B, t.C })];
        var drawing = new Drawing(points, facets, mended.Originals);
        return new ClosedSurface(raw.Source, drawing, box, shells, [.. raw.GroupNames]);
    }

    private static void RefuseHoles(string source, Point3[] points, List<Triangle> triangles, SurfaceEdges edges)
    {
        int[] open = edges.OpenSides;
        if (open.Length == 0)
            return;
        var rims = new DisjointSets(points.Length);
        (int From, int To)[] ends = Array.ConvertAll(open, side => SurfaceEdges.Ends(triangles, side));
        Array.ForEach(ends, side => rims.Join(side.From, side.To));
        IGrouping<int, (int From, int To)>[] holes = [.. ends.GroupBy(side => rims.Find(side.From))];
        (int from, int to) = holes.MaxBy(hole => hole.Count())!.First();
        string count = holes.Length == 1 ? "a hole" : $"{holes.Length:N0} holes";
        throw new MeshException(
            $"{source} is an open surface, so it bounds no solid. It has {count}, with {open.Length:N0} edges that "
                + $"belong to one face only, such as that from {points[from].Describe(3)} to {points[to].Describe(3)}. "
                + "Close it in a mesh editor, as with Close Holes in MeshLab."
        );
    }

    private static void RefuseCrossings(
        string source,
        Point3[] points,
        List<Triangle> triangles,
        SurfaceEdges edges,
        Box box
    )
    {
        const string WayOut = "Unite or part the pieces there in a mesh editor, or remesh it.";
        if (Indices.First(edges.Count, edge => edges.SidesOf(edge).Length > 2) is >= 0 and int crowded)
        {
            (int from, int to) = SurfaceEdges.Ends(triangles, edges.FirstSide(crowded));
            throw new MeshException(
                $"{source} intersects or touches itself: {edges.SidesOf(crowded).Length} faces meet in the edge from "
                    + $"{points[from].Describe(3)} to {points[to].Describe(3)}. {WayOut}"
            );
        }
        if (Crossings.OfSurface(points, triangles, box) is Point3 place)
            throw new MeshException($"{source} intersects or touches itself at {place.Describe(3)}. {WayOut}");
    }

    /// <summary>The connected parts, each turned so that it faces away from what it encloses.</summary>
    private static List<List<Triangle>> OrientedParts(Point3[] points, List<Triangle> triangles, SurfaceEdges edges)
    {
        int[] across = new int[3 * triangles.Count];
        for (int edge = 0; edge < edges.Count; edge++)
        {
            ReadOnlySpan<int> sides = edges.SidesOf(edge);
            (across[sides[0]], across[sides[1]]) = (sides[1], sides[0]);
        }

        // A closed surface that does not cross itself has two sides, so no walk can meet a contradiction.
        bool?[] isReversed = new bool?[triangles.Count];
        List<List<Triangle>> parts = [];
        foreach (int seed in Indices.UpTo(triangles.Count).Where(face => isReversed[face] is null))
        {
            List<int> faces = [seed];
            isReversed[seed] = false;
            for (int next = 0; next < 3 * faces.Count; next++)
            {
                int side = 3 * faces[next / 3] + next % 3;
                if (isReversed[across[side] / 3] is not null)
                    continue;
                bool runsAlike = SurfaceEdges.Ends(triangles, side) == SurfaceEdges.Ends(triangles, across[side]);
                isReversed[across[side] / 3] = isReversed[side / 3] ^ runsAlike;
                faces.Add(across[side] / 3);
            }
            faces.Sort();
            List<Triangle> part = faces.ConvertAll(f => isReversed[f] == true ? triangles[f].Reversed : triangles[f]);
            parts.Add(Volume(points, part) > 0 ? part : part.ConvertAll(face => face.Reversed));
        }
        return parts;
    }

    private static List<Shell> Nest(Point3[] points, List<List<Triangle>> parts)
    {
        Box[] boxes = [.. parts.Select(part => Box.Around([.. part.SelectMany(face => face.Corners(points))]))];
        int[][] holders = Arrays.Of(parts.Count, inner =>
        {
            // Shells may touch in a vertex, but not in the middle of a face.
            Point3 probe = Point3.Mean(parts[inner][0].Corners(points));
            return Indices.Where(parts.Count, outer =>
                outer != inner
                && Indices.All(3, axis => probe[axis] > boxes[outer].Low[axis] && probe[axis] < boxes[outer].High[axis])
                && Encloses(points, parts[outer], probe)
            );
        });
        Shell ShellOf(int part) =>
            holders[part].Length % 2 == 0
                ? new Shell(parts[part], CavityOf: null)
                : new Shell(parts[part].ConvertAll(face => face.Reversed), holders[part].MaxBy(k => holders[k].Length));
        return [.. Arrays.Of(parts.Count, ShellOf)];
    }

    private static double Volume(Point3[] points, List<Triangle> part)
    {
        Point3 apex = points[part[0].A];
        return part.Sum(face => Drawing.Normal(face.Corners(points)).Dot(points[face.A] - apex)) / 6;
    }

    /// <summary>
    /// By the solid angle that the part fills, as in Van Oosterom and Strackee, "The solid angle of a plane triangle".
    /// </summary>
    private static bool Encloses(Point3[] points, List<Triangle> part, Point3 probe)
    {
        double angle = 0;
        foreach (Triangle face in part)
        {
            Point3 a = (points[face.A] - probe).Unit;
            Point3 b = (points[face.B] - probe).Unit;
            Point3 c = (points[face.C] - probe).Unit;
            angle += 2 * Math.Atan2(a.Dot(b.Cross(c)), 1 + a.Dot(b) + b.Dot(c) + c.Dot(a));
        }
        return angle > Math.Tau;
    }
}
