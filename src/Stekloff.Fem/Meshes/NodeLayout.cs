using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Numbers the lattice points of all cells so that neighbours agree: vertices, then the points inside each edge, face
/// and cell. Inside an edge or face the order follows the vertex keys, so other ranks agree too.
/// </summary>
internal sealed class NodeLayout
{
    public NodeLayout(Mesh mesh, int order)
    {
        Lattice = Lattice.Of(mesh.Dimension, order);
        CellNodes = GC.AllocateUninitializedArray<int>(checked(mesh.CellCount * Lattice.Count));
        Count = mesh.VertexCount;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int v = 0; v < mesh.Corners; v++)
                CellNodes[cell * Lattice.Count + v] = mesh.Cells[cell * mesh.Corners + v];
        }

        int firstPoint = mesh.Corners;
        for (int size = 2; size <= Math.Min(order, mesh.Corners); size++)
        {
            List<int[]> interior = Lattice.InteriorPoints(size, order);
            int[] masks = Lattice.SubSimplices(mesh.Dimension, size);
            Entities? entities = size < mesh.Corners ? new Entities(mesh, size) : null;
            NumberPoints(mesh, entities, masks, interior, firstPoint);
            if (entities is not null)
                Groups.Add(new EntityNodes(entities, Count, interior.Count));
            Count = checked(Count + (entities?.Count ?? mesh.CellCount) * interior.Count);
            firstPoint += masks.Length * interior.Count;
        }
    }

    public Lattice Lattice { get; }

    public int Count { get; }

    public int[] CellNodes { get; }

    /// <summary>The edges and faces that hold nodes.</summary>
    public List<EntityNodes> Groups { get; } = [];

    /// <summary>
    /// For each local point of the given sub-simplices, its place when their vertices are sorted by rank.
    /// </summary>
    private static int[] Places(int[] masks, List<int[]> interior, int[] ranks)
    {
        var places = new List<int>();
        foreach (int mask in masks)
        {
            int[] order = [.. ranks.Where((_, vertex) => (mask >> vertex & 1) != 0)];
            foreach (int[] weights in interior)
            {
                int[] sorted = [.. weights];
                Array.Sort([.. order], sorted);
                places.Add(interior.FindIndex(point => point.AsSpan().SequenceEqual(sorted)));
            }
        }
        return [.. places];
    }

    private void NumberPoints(Mesh mesh, Entities? entities, int[] masks, List<int[]> interior, int firstPoint)
    {
        int each = interior.Count;
        int size = Lattice.Count;
        int[]?[] placesByRanks = new int[256][];
        int[] ranks = new int[mesh.Corners];
        int[] places = each == 1 ? new int[masks.Length] : Indices.UpTo(each);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (each > 1 && entities is not null)
            {
                int code = 0;
                for (int v = 0; v < ranks.Length; v++)
                {
                    ranks[v] = 0;
                    foreach (int other in mesh.Cell(cell))
                        ranks[v] += mesh.Keys[other] < mesh.Keys[mesh.Cell(cell)[v]] ? 1 : 0;
                    code = 4 * code + ranks[v];
                }
                places = placesByRanks[code] ??= Places(masks, interior, ranks);
            }
            for (int e = 0, point = 0; e < masks.Length; e++)
            {
                int first = Count + each * (entities is null ? cell : entities.OfCells[cell * masks.Length + e]);
                for (int k = 0; k < each; k++, point++)
                    CellNodes[cell * size + firstPoint + point] = first + places[point];
            }
        }
    }
}

/// <summary>Entity e holds the <paramref name="Each"/> nodes from <paramref name="First"/> + e × Each.</summary>
internal sealed record EntityNodes(Entities Entities, int First, int Each);
