namespace Stekloff.Fem.Meshes;

/// <summary>The checked mesh that a case starts from, with the names of its regions and boundaries.</summary>
internal sealed record InputMesh(Mesh Mesh, TagTable Regions, TagTable Boundaries, IReadOnlyList<string> Warnings)
{
    public Box Box => Box.Around(Mesh.Coordinates, Mesh.Dimension);

    public int[] RegionTags => Regions.TagsIn(Used(Regions, Mesh.Labels));

    /// <summary>Tags of facets on the boundary. Tags of interior facets are left out.</summary>
    public int[] BoundaryTags => Boundaries.TagsIn(Used(Boundaries, Array.ConvertAll(Mesh.Boundary, facet => facet.Label)));

    public int[] RegionLabels => Used(Regions, Mesh.Labels);

    public static InputMesh Build(RawMesh raw, double scale = 1)
    {
        int dimension = raw.Simplices(3).Count > 0 ? 3 : 2;
        RawSimplices cells = raw.Simplices(dimension),
            facets = raw.Simplices(dimension - 1);
        if (cells.Count == 0)
        {
            throw new MeshException(
                $"{raw.Source} has no triangles or tetrahedra. Mesh it in 2D or 3D; once there are physical groups, "
                    + "Gmsh saves only their elements, so add a Physical Surface or Physical Volume too."
            );
        }

        double[] coordinates = dimension == 3 ? [.. raw.Points] : FlatCoordinates.Of(raw);
        foreach (ref double coordinate in coordinates.AsSpan())
            coordinate *= scale;
        long[] keys = new long[raw.PointCount];
        for (int point = 0; point < keys.Length; point++)
            keys[point] = Mesh.MixKey(point);
        var listed = new Mesh
        {
            Dimension = dimension,
            Coordinates = coordinates,
            Keys = keys,
            Cells = [.. cells.Vertices],
            Labels = [.. cells.Labels],
            Boundary = [],
            Curvature = PolynomialShape.From(cells, coordinates, dimension),
        };
        MeshChecks.RefuseFlatCells(listed, raw.Source, cells.Ids);
        if (dimension == 3)
            PreferShortDiagonals(listed);

        var adjacency = new FacetAdjacency(listed);
        int[] order = DistinctCells(listed, adjacency, cells.Tags);
        MeshChecks.RefuseBadFacets(listed, adjacency, raw.Source, cells.Ids);
        Mesh mesh = MeshParts.Extract(listed with { Boundary = LabelBoundary(adjacency, facets) }, order);

        List<string> warnings = [.. raw.Warnings];
        if (raw.Quadrilaterals > 0)
            warnings.Add($"{raw.Source}: each of its {raw.Quadrilaterals} quadrilaterals was split into two triangles.");
        return new InputMesh(mesh, cells.Tags, facets.Tags, warnings);
    }

    private static int[] Used(TagTable table, int[] labels)
    {
        bool[] used = new bool[table.LabelCount];
        foreach (int label in labels)
            used[label] = true;
        return Array.FindAll(Spans.Sequence(used.Length), label => used[label]);
    }

    /// <summary>The cells in a cache-friendly order. A cell listed once per group is kept once, with all its tags.</summary>
    private static int[] DistinctCells(Mesh mesh, FacetAdjacency adjacency, TagTable tags)
    {
        int[] order = CellOrder.AlongCurve(mesh);
        foreach ((int copy, int original) in adjacency.Repeats)
            mesh.Labels[original] = tags.Union(mesh.Labels[original], mesh.Labels[copy]);
        return adjacency.Repeats.Count == 0 ? order : Array.FindAll(order, cell => !adjacency.Repeats.ContainsKey(cell));
    }

    private static BoundaryFacet[] LabelBoundary(FacetAdjacency adjacency, RawSimplices tagged)
    {
        int size = adjacency.Facets.Size;
        var labels = new Dictionary<int, int>();
        int[] vertices = [.. tagged.Vertices];
        for (int i = 0; i < tagged.Count; i++)
        {
            int facet = adjacency.Facets.Find(vertices.AsSpan(i * size, size));
            labels[facet] = labels.TryGetValue(facet, out int earlier) ? tagged.Tags.Union(earlier, tagged.Labels[i]) : tagged.Labels[i];
        }
        var boundary = new List<BoundaryFacet>();
        for (int facet = 0; facet < adjacency.Facets.Count; facet++)
        {
            if (adjacency.Second[facet] < 0)
                boundary.Add(
                    new BoundaryFacet(
                        adjacency.First[facet] / (size + 1),
                        adjacency.First[facet] % (size + 1),
                        labels.GetValueOrDefault(facet)
                    )
                );
        }
        return [.. boundary];
    }

    /// <summary>Subdivision joins the middles of edges 02 and 13. The shortest of the three choices gives the best shapes.</summary>
    private static void PreferShortDiagonals(Mesh mesh)
    {
        double Diagonal(int a, int b, int c, int d)
        {
            double sum = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                double difference = mesh.Point(a)[axis] - mesh.Point(c)[axis] + (mesh.Point(b)[axis] - mesh.Point(d)[axis]);
                sum += difference * difference;
            }
            return sum;
        }
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Span<int> v = mesh.Cells.AsSpan(4 * cell, 4);
            double current = (1 - 1e-6) * Diagonal(v[0], v[2], v[1], v[3]),
                with1 = Diagonal(v[0], v[1], v[2], v[3]),
                with3 = Diagonal(v[0], v[3], v[1], v[2]);
            int partner =
                with1 < current && with1 <= with3 ? 1
                : with3 < current ? 3
                : 2;
            (v[2], v[partner]) = (v[partner], v[2]);
        }
    }
}
