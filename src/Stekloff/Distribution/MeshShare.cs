using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>
/// One rank's run of a mesh's consecutive cells. The runs follow each other in rank order, and each numbers its
/// vertices as its cells meet them, as the whole mesh does. Every method is collective.
/// </summary>
/// <param name="FirstCell">Its first cell's number in the whole mesh.</param>
internal sealed record MeshShare(Mesh Local, Sharing Vertices, int FirstCell)
{
    public Comm Comm => Vertices.Comm;

    /// <summary>Matches all vertices, since a mesh that has not been checked may be joined anywhere.</summary>
    public static MeshShare Of(Comm comm, Mesh run) =>
        new(run, Sharing.Discover(comm, run, Indices.UpTo(run.VertexCount)), (int)comm.SumBefore([run.CellCount])[0]);

    /// <summary>The vertices that no earlier run has, ascending. Not collective.</summary>
    public int[] NewVertices()
    {
        bool[] isOld = new bool[Local.VertexCount];
        for (int k = 0; k < Vertices.Neighbours.Length && Vertices.Neighbours[k] < Comm.Rank; k++)
            Array.ForEach(Vertices.Items[k], vertex => isOld[vertex] = true);
        return Indices.Where(isOld.Length, vertex => !isOld[vertex]);
    }

    /// <summary>Each vertex's number in the whole mesh.</summary>
    public int[] VertexNumbers()
    {
        int[] own = NewVertices();
        int next = (int)Comm.SumBefore([own.Length])[0];
        int[] numbers = Spans.Filled(Local.VertexCount, -1);
        foreach (int vertex in own)
            numbers[vertex] = next++;
        byte[][] heard = Comm.Exchange(
            Vertices.Neighbours,
            Array.ConvertAll(Vertices.Items, items => Bytes.Of<int>(numbers.At(items)))
        );
        for (int k = 0; k < heard.Length; k++)
        {
            int[] items = Vertices.Items[k];
            for (int i = 0; i < items.Length; i++)
                numbers[items[i]] = Math.Max(numbers[items[i]], Bytes.As<int>(heard[k])[i]);
        }
        return numbers;
    }

    /// <summary>With every cell that has a vertex in common with the run.</summary>
    public GhostedMesh WithNeighbours()
    {
        // Few cells touch any neighbour, so each neighbour's are sought among those.
        int[] border = CellsAt([.. Vertices.Items.SelectMany(items => items)], Indices.UpTo(Local.CellCount));
        return WithGhosts(Vertices.Neighbours, Array.ConvertAll(Vertices.Items, items => CellsAt(items, border)));
    }

    /// <summary>Sends copies of some cells to other ranks, and adds those that arrive.</summary>
    /// <param name="cells">For each of the ranks, ascending.</param>
    public GhostedMesh WithGhosts(int[] ranks, int[][] cells)
    {
        Message Copies(int rank, int[] chosen) =>
            new(rank, Parcel.Pack(Local, chosen, all => Array.ConvertAll(all, cell => (double)FirstCell + cell)));
        Message[] arrived = Comm.Deliver([.. ranks.Zip(cells, Copies)]);
        Parcel ghosts = Parcel.Unpack(Local, Array.ConvertAll(arrived, message => message.Bytes), tables: 1);
        return GhostedMesh.Join(Local, FirstCell, ghosts.Cells, Array.ConvertAll(ghosts.Values[0], cell => (int)cell));
    }

    private int[] CellsAt(int[] vertices, int[] candidates)
    {
        bool[] isChosen = new bool[Local.VertexCount];
        foreach (int vertex in vertices)
            isChosen[vertex] = true;
        return Array.FindAll(candidates, cell =>
        {
            foreach (int vertex in Local.Cell(cell))
            {
                if (isChosen[vertex])
                    return true;
            }
            return false;
        });
    }
}
