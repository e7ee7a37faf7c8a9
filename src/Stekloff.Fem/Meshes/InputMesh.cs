namespace Stekloff.Fem.Meshes;

/// <summary>The checked mesh that a case starts from, with the names of its regions and boundaries.</summary>
internal sealed record InputMesh(Mesh Mesh, TagTable Regions, TagTable Boundaries, IReadOnlyList<string> Warnings)
{
    /// <summary>Where the mesh follows a geometry, how closely.</summary>
    public ShapeError ShapeError { get; init; } = ShapeError.None;

    public Box Box => Box.Around(Mesh.Coordinates, Mesh.Dimension);

    public int[] RegionTags => Regions.TagsIn(Used(Regions, Mesh.Labels));

    /// <summary>Tags of facets on the boundary. Tags of interior facets are left out.</summary>
    public int[] BoundaryTags =>
        Boundaries.TagsIn(Used(Boundaries, Array.ConvertAll(Mesh.Boundary, facet => facet.Label)));

    public int[] RegionLabels => Used(Regions, Mesh.Labels);

    /// <summary>For a mesh that is sound by construction.</summary>
    public static InputMesh Build(RawMesh raw, double scale = 1) => Build(raw, scale, isForeign: false, out _);

    /// <summary>For a mesh from a file, which may overlap, touch itself or fold.</summary>
    /// <param name="shape">Null unless it has an outline to follow.</param>
    public static InputMesh Inspect(RawMesh raw, double scale, out TrueShape? shape) =>
        Build(raw, scale, isForeign: true, out shape);

    private static InputMesh Build(RawMesh raw, double scale, bool isForeign, out TrueShape? shape)
    {
        int dimension = raw.Simplices(3).Count > 0 ? 3 : 2;
        RawSimplices cells = raw.Simplices(dimension);
        RawSimplices facets = raw.Simplices(dimension - 1);
        List<GeometryPart> missing = raw.EmptyParts.FindAll(part =>
            part.Dimension == Math.Max(2, raw.GeometryDimension)
        );
        if (missing.Count > 0 && (cells.Count == 0 || missing[0].Dimension > dimension))
        {
            throw new MeshException(
                $"{raw.Source} has no elements in its {GeometryPart.Describe(missing)}. Mesh it with gmsh "
                    + $"-{missing[0].Dimension}; once there are physical "
                    + "groups, Gmsh saves only their elements, so add a Physical "
                    + $"{GeometryPart.Kind(missing[0].Dimension)} too."
            );
        }
        if (missing.Count > 0)
        {
            raw.Warnings.Add(
                $"{raw.Source}: {GeometryPart.Describe(missing)} is in no physical group, so it is left out and the "
                    + "rest is solved alone. "
                    + $"If it belongs to the body, put it in a Physical {GeometryPart.Kind(dimension)}."
            );
        }
        if (cells.Count == 0)
        {
            throw new MeshException(
                $"{raw.Source} has no triangles or tetrahedra. A geometry needs a Plane Surface or a Volume, and a "
                    + "mesh must be made in 2D or 3D. Once there are physical groups, Gmsh saves only their elements, "
                    + "so add a Physical Surface or Physical Volume too."
            );
        }

        double[] coordinates = dimension == 3 ? [.. raw.Points] : FlatCoordinates.Of(raw);
        foreach (ref double coordinate in coordinates.AsSpan())
            coordinate *= scale;
        shape = raw.Outline.Count > 0 ? new TrueShape(raw, coordinates, dimension) : null;
        coordinates = shape?.Coordinates ?? coordinates;
        long[] keys = new long[coordinates.Length / dimension];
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
            Curvature = shape?.Curvature ?? PolynomialShape.From(cells, coordinates, dimension),
        };
        MeshChecks.RefuseFlatCells(listed, raw.Source, cells.Ids);
        if (dimension == 3)
            PreferShortDiagonals(listed);

        var adjacency = new FacetAdjacency(listed);
        int[] order = DistinctCells(listed, adjacency, cells.Tags);
        MeshChecks.RefuseBadFacets(listed, adjacency, raw.Source, cells.Ids);
        listed = listed with { Boundary = LabelBoundary(adjacency, facets) };
        Mesh mesh = MeshParts.Extract(listed, order);

        List<string> warnings = [.. raw.Warnings];
        if (isForeign)
        {
            if (shape is null)
                MeshChecks.RefuseTangledCells(mesh, raw.Source);
            bool[] isCut = new bool[mesh.VertexCount];
            string? cut = MeshChecks.CoincidentVertices(mesh, raw.Source, isCut);
            string? touch = Contacts.Check(mesh, raw.Source, vertex => isCut[vertex]);
            warnings.AddRange(new[] { cut, touch }.OfType<string>());
            Mesh parted = Pinches.Separate(listed, adjacency, out int pinch);
            if (pinch >= 0)
            {
                mesh = MeshParts.Extract(parted, order);
                warnings.Add(
                    $"{raw.Source}: parts meet only in a point{(dimension == 3 ? " or an edge" : "")} at "
                        + $"{Point3.Of(listed.Point(pinch)).Describe(dimension)}. "
                        + "Nothing passes through so thin a contact, so they are solved as separate there. To join "
                        + "them, let them overlap or share a side."
                );
            }
        }
        if (raw.Quadrilaterals > 0)
            warnings.Add(
                $"{raw.Source}: each of its {raw.Quadrilaterals} quadrilaterals was split into two triangles."
            );
        return new InputMesh(mesh, cells.Tags, facets.Tags, warnings) { ShapeError = shape?.Error ?? ShapeError.None };
    }

    private static int[] Used(TagTable table, int[] labels)
    {
        bool[] used = new bool[table.LabelCount];
        foreach (int label in labels)
            used[label] = true;
        return Indices.Where(used.Length, label => used[label]);
    }

    /// <summary>
    /// The cells in a cache-friendly order. A cell listed once per group is kept once, with all its tags.
    /// </summary>
    private static int[] DistinctCells(Mesh mesh, FacetAdjacency adjacency, TagTable tags)
    {
        int[] order = CellOrder.AlongCurve(mesh);
        foreach ((int copy, int original) in adjacency.Repeats)
            mesh.Labels[original] = tags.Union(mesh.Labels[original], mesh.Labels[copy]);
        return adjacency.Repeats.Count == 0
            ? order
            : Array.FindAll(order, cell => !adjacency.Repeats.ContainsKey(cell));
    }

    private static BoundaryFacet[] LabelBoundary(FacetAdjacency adjacency, RawSimplices tagged)
    {
        int size = adjacency.Facets.Size;
        var labels = new Dictionary<int, int>();
        int[] vertices = [.. tagged.Vertices];
        for (int i = 0; i < tagged.Count; i++)
        {
            int facet = adjacency.Facets.Find(vertices.AsSpan(i * size, size));
            labels[facet] = labels.TryGetValue(facet, out int earlier)
                ? tagged.Tags.Union(earlier, tagged.Labels[i])
                : tagged.Labels[i];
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

    /// <summary>
    /// Subdivision joins the middles of edges 02 and 13. The shortest of the three choices gives the best shapes.
    /// </summary>
    private static void PreferShortDiagonals(Mesh mesh)
    {
        double Diagonal(int a, int b, int c, int d)
        {
            double sum = 0;
            for (int axis = 0; axis < 3; axis++)
            {
                double difference =
                    mesh.Point(a)[axis] - mesh.Point(c)[axis] + (mesh.Point(b)[axis] - mesh.Point(d)[axis]);
                sum += difference * difference;
            }
            return sum;
        }
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            Span<int> v = mesh.Cells.AsSpan(4 * cell, 4);
            double current = (1 - 1e-6) * Diagonal(v[0], v[2], v[1], v[3]);
            double with1 = Diagonal(v[0], v[1], v[2], v[3]);
            double with3 = Diagonal(v[0], v[3], v[1], v[2]);
            int partner =
                with1 < current && with1 <= with3 ? 1
                : with3 < current ? 3
                : 2;
            (v[2], v[partner]) = (v[partner], v[2]);
        }
    }
}
