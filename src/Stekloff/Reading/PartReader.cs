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

    public static DistributedInput Read(Comm comm, string path, double scale)
    {
        // 1. Deal out the file's rows, and sort the cells into equal runs along the curve.
        (Heading heading, MeshShare share, int[] places, ListedFacet[] listed) = ReadRuns(comm, path, scale);
        MachineMemory.Release(share.Local.CellCount);

        // 2. Join the cells to their neighbours, and find the boundary.
        BoundaryFacet[] boundary = PartBoundary.Find(share, listed);
        long OrderOf(BoundaryFacet facet) => (long)places[facet.Cell] * share.Local.Corners + facet.Side;
        Array.Sort(Array.ConvertAll(boundary, OrderOf), boundary);
        share = share with { Local = share.Local with { Boundary = boundary } };
        MachineMemory.Release(share.Local.CellCount);

        // 3. Look for the faults that only places show.
        PartContacts.Refuse(share);
        MachineMemory.Release(share.Local.CellCount);

        // 4. Name the mesh. A whole one lists its boundary in the file's order of the cells.
        OrderedFacet[] ordered = Array.ConvertAll(boundary, facet =>
            new OrderedFacet(OrderOf(facet), facet with { Cell = share.FirstCell + facet.Cell })
        );
        BoundaryFacet[] run = Array.ConvertAll(comm.Sort<OrderedFacet>(ordered, row => row.Order), row => row.Facet);
        var digest = new Lazy<string>(MeshDigest.Of(share, run, heading.Regions, heading.Boundaries));
        var local = new InputMesh(share.Local, heading.Regions, heading.Boundaries, heading.Warnings);
        return new DistributedInput(share, local, digest);
    }

    /// <returns>With the share, each of its cells' place in the file.</returns>
    private static (Heading, MeshShare, int[], ListedFacet[]) ReadRuns(Comm comm, string path, double scale)
    {
        var reader = new PartReader(comm, GmshDealer.Deal(comm, path), scale);

        // Points, and lines in a solid, are not used, but their nodes must exist.
        for (int dimension = 0; dimension < reader.Dimension - 1; dimension++)
            reader.ForEachPiece(dimension, (_, _, _) => { });
        if (reader.Dimension == 2)
            reader._planeAxes = reader.FindPlane(path);

        Element[] cells = reader.PlaceCells();
        MachineMemory.Release(cells.Length);
        cells = comm.Sort<Element>(cells, cell => cell.Order);
        MachineMemory.Release(cells.Length);

        (Node[] nodes, int[] vertices) = reader._directory.Resolve(cells, reader.Dimension + 1);
        reader._directory.Claim(nodes);
        var share = MeshShare.Of(comm, reader.MeshOf(cells, nodes, vertices));
        return (reader._listing.Heading, share, Array.ConvertAll(cells, cell => cell.Place), reader.SendFacets());
    }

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

    /// <summary>The cells that were dealt to this rank, checked, and each with its place on the curve.</summary>
    private Element[] PlaceCells()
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
        return cells;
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
