using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Formats;

/// <summary>
/// The Medit and FreeFEM formats: tables of points numbered from 1, and of elements, each row ending in a tag.
/// </summary>
internal sealed class TableReader(Scanner scanner)
{
    /// <summary>The nodes of a second-order quadrilateral, which may also lack its centre.</summary>
    private const int FullQuadrilateral = 9;

    private readonly RawMesh _mesh = new(scanner.Source);
    private readonly NodeNumbers _nodes = new(scanner);

    public RawMesh ReadFreeFem()
    {
        int points = scanner.Count("vertices", numbersEach: 3);
        int cells = scanner.Count("elements", numbersEach: 4);
        int facets = scanner.Count("boundary elements", numbersEach: 3);
        int dimension = scanner.WordsOnLine() == 4 ? 3 : 2;
        ReadPoints(points, dimension);
        ReadElements(cells, dimension, dimension + 1);
        ReadElements(facets, dimension - 1, dimension);
        return scanner.AtEnd
            ? _mesh
            : throw scanner.Error("there is more here than the first line announces. Save the mesh again.");
    }

    public RawMesh ReadMedit()
    {
        int dimension = 3;
        while (!scanner.AtEnd)
        {
            if (!scanner.AtLetter)
                throw scanner.Error("a section is longer than its count says. Save the mesh again.");
            string keyword = scanner.Word().ToLowerInvariant();
            switch (keyword)
            {
                case "end":
                    return Finish();
                case "dimension":
                    dimension = scanner.Integer() is (2 or 3) and long given
                        ? (int)given
                        : throw scanner.Error("Dimension must be 2 or 3.");
                    break;
                case "vertices":
                    ReadPoints(scanner.Count(keyword, numbersEach: 3), dimension);
                    break;
                case "edges" or "edgesp2":
                    ReadMeditElements(keyword, dimension: 1, corners: 2);
                    break;
                case "triangles" or "trianglesp2":
                    ReadMeditElements(keyword, dimension: 2, corners: 3);
                    break;
                case "quadrilaterals" or "quadrilateralsq2":
                    ReadMeditElements(keyword, dimension: 2, corners: 4);
                    break;
                case "tetrahedra" or "tetrahedrap2":
                    ReadMeditElements(keyword, dimension: 3, corners: 4);
                    break;
                case "hexahedra" or "hexahedraq2":
                    ReadSolids(keyword, SolidShape.Hexahedron);
                    break;
                case "prisms" or "pentahedra" or "prismsp2":
                    ReadSolids(keyword, SolidShape.Prism);
                    break;
                case "pyramids" or "pyramidsp2":
                    ReadSolids(keyword, SolidShape.Pyramid);
                    break;
                case "trianglesp3" or "trianglesp4" or "tetrahedrap3" or "tetrahedrap4":
                case "hexahedraq3" or "hexahedraq4" or "prismsp3" or "prismsp4" or "pyramidsp3" or "pyramidsp4":
                    throw scanner.Error(
                        "Medit elements above second order are not supported. Save the mesh in Gmsh's format."
                    );
                default:
                    while (!scanner.AtEnd && !scanner.AtLetter)
                        scanner.Word();
                    break;
            }
        }
        _mesh.Warnings.Add($"{scanner.Source} does not finish with End, so it may be truncated.");
        return Finish();
    }

    private RawMesh Finish()
    {
        bool hasOnlyHexahedra = _mesh.Solids.TrueForAll(solid => solid.Shape == SolidShape.Hexahedron);
        if (_mesh.Solids.Count > 0 && hasOnlyHexahedra && _mesh.Simplices(3).Count > 0)
        {
            _mesh.Warnings.Add(
                $"{scanner.Source} has hexahedra and tetrahedra, but no pyramids to join them. Gmsh 4.8 leaves those "
                    + "out of a Medit file, so if it wrote this one, the body has holes; save it as .msh instead."
            );
        }
        return SolidSplitter.Split(_mesh);
    }

    /// <summary>As with simplices, the length of the rows shows whether they have second-order nodes.</summary>
    private void ReadSolids(string keyword, SolidShape shape)
    {
        int corners = shape.Corners.Length;
        int count = scanner.Count(keyword, corners + 1);
        int listed = count > 0 ? scanner.WordsOnLine() - 1 : corners;
        Point3[][] layouts = SolidNodeOrder.InMedit(shape);
        bool isCurved = listed == corners + shape.Edges.Length || listed == layouts[0].Length;
        int[] nodes = new int[isCurved ? listed : corners];
        for (int id = 1; id <= count; id++)
        {
            _nodes.Read(nodes);
            int label = _mesh.Simplices(3).Tags.LabelOf(scanner.Tag());
            Point3[] Places() => SolidNodeOrder.Likeliest(layouts, shape, Array.ConvertAll(nodes, _mesh.Point));
            SolidGrid? grid = isCurved ? new SolidGrid(_mesh, shape, 2, Places(), nodes) : null;
            _mesh.Solids.Add(new RawSolid(shape, nodes[..corners], label, id, grid));
        }
    }

    private void ReadMeditElements(string keyword, int dimension, int corners) =>
        ReadElements(scanner.Count(keyword, corners + 1), dimension, corners, mayCurve: true);

    private void ReadPoints(int count, int dimension)
    {
        _nodes.Expect(count);
        for (; count > 0; count--)
        {
            _nodes.Add(_nodes.Count + 1);
            _mesh.AddPoint(scanner.Real(), scanner.Real(), dimension == 3 ? scanner.Real() : 0);
            scanner.Integer();
        }
    }

    /// <param name="mayCurve">Whether the rows may have second-order nodes too, which their length then shows.</param>
    private void ReadElements(int count, int dimension, int corners, bool mayCurve = false)
    {
        bool isQuadrilateral = corners > dimension + 1;
        int curvedNodes = isQuadrilateral ? FullQuadrilateral : (dimension + 1) * (dimension + 2) / 2;
        int listed = mayCurve && count > 0 ? scanner.WordsOnLine() - 1 : corners;
        bool isCurved = listed == curvedNodes || (isQuadrilateral && listed == FullQuadrilateral - 1);
        Span<int> places = stackalloc int[isCurved ? listed : corners];
        int[] latticePoints = isCurved && dimension > 1 ? NodeOrder.Vtk.LatticePoints(dimension, 2) : [];
        RawSimplices simplices = _mesh.Simplices(dimension);
        for (int id = 1; id <= count; id++)
        {
            _nodes.Read(places);
            int label = simplices.Tags.LabelOf(scanner.Tag());
            if (isQuadrilateral)
            {
                _mesh.AddQuadrilateral(
                    places,
                    label,
                    id,
                    isCurved ? NodeOrder.Grid(_mesh.WithCentre(places), 2) : null
                );
                continue;
            }
            if (latticePoints.Length > 0)
            {
                int[] nodes = new int[places.Length];
                for (int i = 0; i < nodes.Length; i++)
                    nodes[latticePoints[i]] = places[i];
                simplices.Curved.Add(new RawCurvedCell(simplices.Count, 2, nodes));
            }
            simplices.Add(places[..corners], label, id);
        }
    }
}
