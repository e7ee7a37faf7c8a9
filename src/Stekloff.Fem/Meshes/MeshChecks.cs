using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>Finds what would make a mesh's eigenvalues meaningless.</summary>
internal static class MeshChecks
{
    /// <summary>A cell no higher than this share of its width is flat: its height has hardly any digits left.</summary>
    private const double FlatShare = 1e-12;

    /// <summary>
    /// Beyond these sizes, the unit or the file is wrong, and powers of a width could overflow or vanish.
    /// </summary>
    private const double LargestCell = 1e30;

    private const double SmallestCell = 1e-30;

    /// <summary>Vertices coincide within this share of an edge beside them.</summary>
    private const double SamePlace = 1e-6;

    /// <summary>A direction that no mesh lines up with.</summary>
    private static readonly double[] Askew = [0.7548776662, 0.5698402910, 0.3247179572];

    public static void RefuseFlatCells(Mesh mesh, string source, Func<int, long> idOf)
    {
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            ReadOnlySpan<int> vertices = mesh.Cell(cell);
            double size = 0;
            double distance = 0;
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                double origin = mesh.Coordinates[vertices[0] * mesh.Dimension + axis];
                distance = double.MaxNative(distance, Math.Abs(origin));
                for (int v = 1; v < vertices.Length; v++)
                    size = double.MaxNative(
                        size,
                        Math.Abs(mesh.Coordinates[vertices[v] * mesh.Dimension + axis] - origin)
                    );
            }

            // Far from the origin, rounding gives collinear points a small area of their own.
            double leastHeight = FlatShare * size + Rounding.OfCoordinate * distance;
            double least = leastHeight * (mesh.Dimension == 2 ? size : size * size);
            double determinant = Math.Abs(Determinant(mesh, vertices));
            if (!double.IsFinite(determinant) || size > LargestCell || size is > 0 and < SmallestCell)
                throw new MeshException(
                    $"{source}: element {idOf(cell)} has size {size:G3}, which is out of range. "
                        + "Check its nodes, and mesh.scale."
                );
            if (determinant <= least)
            {
                throw new MeshException(
                    $"{source}: element {idOf(cell)}, near {Near(mesh, vertices[0])}, has zero "
                        + $"{(mesh.Dimension == 2 ? "area" : "volume")}. "
                        + "Remove it or mesh the geometry again.",
                    MeshRemedy.SmallerCells
                );
            }
        }
    }

    public static void RefuseBadFacets(Mesh mesh, FacetAdjacency adjacency, string source, Func<int, long> idOf)
    {
        int corners = mesh.Corners;
        string facetName = mesh.Dimension == 2 ? "edge" : "face";
        if (adjacency.ThirdSlot is int third)
        {
            int facet = adjacency.Facets.OfCells[third];
            throw new MeshException(
                $"{source}: elements {idOf(adjacency.First[facet] / corners)}, "
                    + $"{idOf(adjacency.Second[facet] / corners)} and {idOf(third / corners)} share "
                    + $"one {facetName}, so the mesh is non-manifold there. "
                    + "Remove the overlapping parts; in Gmsh, BooleanFragments does that."
            );
        }

        Span<int> vertices = stackalloc int[corners];
        for (int facet = 0; facet < adjacency.Facets.Count; facet++)
        {
            int first = adjacency.First[facet];
            int second = adjacency.Second[facet];
            if (second < 0)
                continue;
            (int cell, int side) = Math.DivRem(first, corners);
            for (int v = 0; v < corners; v++)
                vertices[v] = mesh.Cells[cell * corners + v];
            bool positive = Determinant(mesh, vertices) > 0;
            vertices[side] = mesh.Cells[second];
            if (Determinant(mesh, vertices) > 0 == positive)
            {
                throw new MeshException(
                    $"{source}: elements {idOf(cell)} and {idOf(second / corners)}, near "
                        + $"{Near(mesh, vertices[side])}, lie on the same side of their "
                        + $"common {facetName}, so the mesh folds over itself. Mesh the geometry again.",
                    MeshRemedy.SmallerCells
                );
            }
        }
    }

    /// <summary>A strongly curved side can turn a thin cell inside out.</summary>
    public static void RefuseTangledCells(Mesh mesh, string source)
    {
        if (mesh.Curvature is null)
            return;
        var element = LagrangeElement.Of(mesh.Dimension, mesh.Curvature.Shape.Order);
        var map = new CellMap(mesh, element);
        int points = ReferenceIntegrals.Of(element).Values.Length;
        foreach (int cell in Enumerable.Range(0, mesh.CellCount).Where(mesh.IsCurved))
        {
            map.MoveTo(cell);
            for (int q = 0; q < points; q++)
            {
                map.Evaluate(q);
                if (map.Orientation * Determinant(mesh, mesh.Cell(cell)) > 0)
                    continue;
                throw new MeshException(
                    $"{source}: the curved cell near {Near(mesh, mesh.Cell(cell)[0])} folds over itself. "
                        + "Give the .geo file instead of its mesh, or mesh it with smaller cells there."
                );
            }
        }
    }

    /// <summary>A warning about distinct boundary vertices in one place, or null.</summary>
    /// <param name="isCut">Marks them.</param>
    /// <param name="isWary">
    /// Whether a vertex reaches as far as any of its facets allows, and not just its last. Part of a mesh then shows
    /// all that the whole would there.
    /// </param>
    public static string? CoincidentVertices(Mesh mesh, string source, bool[] isCut, bool isWary = false)
    {
        double[] reach = new double[mesh.VertexCount];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            ReadOnlySpan<int> cell = mesh.Cell(facet.Cell);
            for (int v = 0; v < cell.Length; v++)
            {
                if (v == facet.Side)
                    continue;
                double own = SamePlace * Spans.Distance(mesh.Point(cell[v]), mesh.Point(cell[facet.Side]));
                reach[cell[v]] = isWary ? Math.Max(reach[cell[v]], own) : own;
            }
        }

        // Sorted along one direction, coincident points are next to each other.
        int[] vertices = Indices.Where(mesh.VertexCount, vertex => reach[vertex] > 0);
        double[] heights = Array.ConvertAll(vertices, vertex => Spans.Dot(mesh.Point(vertex), Askew));
        Array.Sort(heights, vertices);
        int count = 0;
        int example = 0;
        for (int i = 0; i < vertices.Length; i++)
        {
            for (int j = i + 1; j < vertices.Length; j++)
            {
                if (heights[j] - heights[i] > reach[vertices[i]])
                    break;
                if (Spans.Distance(mesh.Point(vertices[i]), mesh.Point(vertices[j])) > reach[vertices[i]])
                    continue;
                count++;
                example = vertices[i];
                isCut[vertices[i]] = isCut[vertices[j]] = true;
                break;
            }
        }
        return count == 0
            ? null
            : $"{source}: {count} nodes coincide with others, one at {Near(mesh, example)}. "
                + "The mesh is cut there, and both faces count as "
                + "boundary. Unless that is a slit, merge the nodes; in Gmsh, use Coherence or BooleanFragments.";
    }

    private static string Near(Mesh mesh, int vertex) => Point3.Of(mesh.Point(vertex)).Describe(mesh.Dimension);

    private static double Determinant(Mesh mesh, ReadOnlySpan<int> vertices)
    {
        double[] x = mesh.Coordinates;
        int p = vertices[0] * mesh.Dimension;
        int q = vertices[1] * mesh.Dimension;
        int r = vertices[2] * mesh.Dimension;
        double ux = x[q] - x[p];
        double uy = x[q + 1] - x[p + 1];
        double vx = x[r] - x[p];
        double vy = x[r + 1] - x[p + 1];
        if (mesh.Dimension == 2)
            return ux * vy - uy * vx;
        int s = vertices[3] * 3;
        double uz = x[q + 2] - x[p + 2];
        double vz = x[r + 2] - x[p + 2];
        return (x[s] - x[p]) * (uy * vz - uz * vy)
            + (x[s + 1] - x[p + 1]) * (uz * vx - ux * vz)
            + (x[s + 2] - x[p + 2]) * (ux * vy - uy * vx);
    }
}
