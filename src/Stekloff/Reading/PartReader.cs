using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>
/// Reads a Gmsh file so that each rank gets a run of the very mesh that <see cref="MeshBuilder"/> would make of it, and
/// no rank holds more. It takes only a mesh with nothing to refuse or repair. For any other, all ranks throw an
/// <see cref="InputException"/> whose message is a clause that says what it met. Every method is collective.
/// </summary>
internal sealed class PartReader
{
    private readonly Comm _comm;
    private readonly Listing _listing;
    private readonly NodeDirectory _directory;
    private readonly double _scale;

    /// <summary>Null in a solid.</summary>
    private double[][]? _planeAxes;

    private PartReader(Comm comm, Listing listing, double scale)
    {
        _comm = comm;
        _listing = listing;
        _directory = new NodeDirectory(comm, listing.Nodes);
        _scale = scale;
    }

    private int Dimension => _listing.Heading.Dimension;

    public static DistributedInput Read(Comm comm, string path, double scale) =>
        new PartReader(comm, GmshDealer.Deal(comm, path), scale).Build(path);

    private DistributedInput Build(string path)
    {
        // 1. Points, and lines in a solid, are not used, but their nodes must exist.
        Heading heading = _listing.Heading;
        for (int dimension = 0; dimension < Dimension - 1; dimension++)
            ForEachPiece(dimension, (_, _, _) => { });
        if (Dimension == 2)
            _planeAxes = FindPlane(path);

        // 2. Sort the cells along the curve, and cut it into equal runs.
        Element[] cells = SortCells();
        (Node[] nodes, int[] vertices) = _directory.Resolve(cells, Dimension + 1);
        _directory.Claim(nodes);
        var share = MeshShare.Of(_comm, MeshOf(cells, nodes, vertices));
        int[] places = Array.ConvertAll(cells, cell => cell.Place);

        // 3. Join the cells to their neighbours, find the boundary, and check it all.
        share = share with { Local = share.Local with { Boundary = PartBoundary.Find(share, SendFacets()) } };
        PartContacts.Refuse(share);

        // 4. The whole mesh lists its boundary in the file's order of the cells.
        long OrderOf(BoundaryFacet facet) => (long)places[facet.Cell] * (Dimension + 1) + facet.Side;
        Array.Sort(Array.ConvertAll(share.Local.Boundary, OrderOf), share.Local.Boundary);
        OrderedFacet[] ordered = Array.ConvertAll(share.Local.Boundary, facet =>
            new OrderedFacet(OrderOf(facet), facet with { Cell = share.FirstCell + facet.Cell })
        );
        BoundaryFacet[] run = Array.ConvertAll(_comm.Sort<OrderedFacet>(ordered, row => row.Order), row => row.Facet);
        string digest = MeshDigest.Of(share, run, heading.Regions, heading.Boundaries);
        return Finish(share, new InputMesh(share.Local, heading.Regions, heading.Boundaries, heading.Warnings), digest);
    }

    /// <summary>Apart from the steps, so that the lambda keeps nothing of theirs alive.</summary>
    private static DistributedInput Finish(MeshShare share, InputMesh local, string digest) =>
        new(share, local, () => digest);

    private double[][] FindPlane(string path)
    {
        var box = Box.Around([], 3);
        ForEachPiece(2, (_, nodes, _) =>
        {
            foreach (Node node in nodes)
                box.Include([node.Point.X, node.Point.Y, node.Point.Z]);
        });
        return FlatCoordinates.UprightAxes(_comm.Enclose(box), path, _listing.Heading.Warnings)
            ?? throw new InputException("it lies in a tilted plane");
    }

    private Element[] SortCells()
    {
        Box box = _comm.Enclose(Box.Around(Coordinates(_directory.Own), Dimension));
        var cells = new Element[_listing.Pieces[Dimension].Sum(piece => piece.Length)];
        int next = 0;
        ForEachPiece(Dimension, (piece, nodes, vertices) =>
        {
            Mesh mesh = MeshOf(piece, nodes, vertices);
            _comm.Together(() => MeshChecks.RefuseFlatCells(mesh, "", cell => cell));
            if (Dimension == 3)
                MeshBuilder.PreferShortDiagonals(mesh);
            long[] orders = CellOrder.Places(mesh, box, piece.FirstOrDefault().Place);
            for (int cell = 0; cell < piece.Length; cell++, next++)
            {
                cells[next] = new Element { Order = orders[cell], Label = piece[cell].Label };
                for (int v = 0; v < mesh.Corners; v++)
                    cells[next].Nodes[v] = nodes[mesh.Cell(cell)[v]].Number;
            }
        });
        _listing.Pieces[Dimension].Clear();
        return _comm.Sort<Element>(cells, cell => cell.Order);
    }

    /// <summary>Takes each listed facet to a rank with a cell at its first node in the file.</summary>
    private ListedFacet[] SendFacets()
    {
        List<ListedFacet> arrived = [];
        ForEachPiece(Dimension - 1, (piece, nodes, vertices) =>
        {
            int[] holders = _directory.Holders(nodes);
            if (_comm.Any(holders.Contains(-1)))
                throw new InputException(PartBoundary.StrayFacet);
            ListedFacet[] facets = Arrays.Of(piece.Length, k =>
            {
                int[] own = vertices[(k * Dimension)..((k + 1) * Dimension)];
                int holder = holders[own.MinBy(vertex => nodes[vertex].Place)];
                long[] keys = Array.ConvertAll(own, vertex => nodes[vertex].Key);
                return new ListedFacet(holder, piece[k].Label, keys[0], keys[1], keys[^1]);
            });
            arrived.AddRange(_comm.Send<ListedFacet>(facets, facet => facet.Holder));
        });
        return [.. arrived];
    }

    /// <summary>
    /// Visits pieces with their nodes and vertices. A piece may use nodes from anywhere, so only one is resolved at a
    /// time. A rank that has run out visits empty ones.
    /// </summary>
    private void ForEachPiece(int dimension, Action<Element[], Node[], int[]> visit)
    {
        List<Element[]> pieces = _listing.Pieces[dimension];
        int rounds = (int)_comm.Max(pieces.Count);
        for (int round = 0; round < rounds; round++)
        {
            Element[] piece = round < pieces.Count ? pieces[round] : [];
            (Node[] nodes, int[] vertices) = _directory.Resolve(piece, dimension + 1);
            visit(piece, nodes, vertices);
        }
    }

    private Mesh MeshOf(Element[] cells, Node[] nodes, int[] vertices) =>
        new()
        {
            Dimension = Dimension,
            Coordinates = Coordinates(nodes),
            Keys = Array.ConvertAll(nodes, node => node.Key),
            Cells = vertices,
            Labels = Array.ConvertAll(cells, cell => cell.Label),
            Boundary = [],
        };

    private double[] Coordinates(ReadOnlySpan<Node> nodes)
    {
        double[] coordinates = new double[nodes.Length * Dimension];
        int next = 0;
        foreach ((_, _, Point3 point) in nodes)
        {
            for (int axis = 0; axis < Dimension; axis++)
            {
                double x = _planeAxes is null ? point[axis] : Spans.Dot(_planeAxes[axis], [point.X, point.Y, point.Z]);
                coordinates[next++] = x * _scale;
            }
        }
        return coordinates;
    }

    private readonly record struct OrderedFacet(long Order, BoundaryFacet Facet);
}
