using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// The numbers of an element's unknowns on all cells, such that neighbours agree: those on vertices, then those inside
/// each edge, face and cell. Inside an edge or face the order follows the vertex keys, so other ranks agree too.
/// </summary>
internal sealed class NodeLayout
{
    private NodeLayout(Mesh mesh, IEntityLayout element)
    {
        Element = element;
        CellNodes = GC.AllocateUninitializedArray<int>(checked(mesh.CellCount * element.Count));
    }

    public IEntityLayout Element { get; }

    public int Count { get; private set; }

    public int[] CellNodes { get; }

    /// <summary>The edges and faces that hold nodes.</summary>
    public List<EntityNodes> Groups { get; } = [];

    /// <summary>For the Lagrange element of an order.</summary>
    public static NodeLayout Of(Mesh mesh, int order) => Of(mesh, Lattice.Of(mesh.Dimension, order));

    public static NodeLayout Of(Mesh mesh, IEntityLayout element)
    {
        var layout = new NodeLayout(mesh, element);
        int firstInCell = 0;
        if (element.UnknownsOn(vertices: 1) > 0)
        {
            layout.NumberVertices(mesh);
            firstInCell = mesh.Corners;
        }
        for (int size = 2; size <= mesh.Corners; size++)
        {
            int each = element.UnknownsOn(size);
            if (each == 0)
                continue;
            int[] masks = Lattice.SubSimplices(mesh.Dimension, size);
            Entities? entities = size < mesh.Corners ? new Entities(mesh, size) : null;
            layout.NumberEntities(mesh, entities, masks, each, firstInCell);
            firstInCell += masks.Length * each;
        }
        return layout;
    }

    private void NumberVertices(Mesh mesh)
    {
        int size = Element.Count;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            for (int v = 0; v < mesh.Corners; v++)
                CellNodes[cell * size + v] = mesh.Cells[cell * mesh.Corners + v];
        }
        Count = mesh.VertexCount;
    }

    /// <param name="entities">Null for the cells themselves.</param>
    /// <param name="masks">A cell's entities of that kind.</param>
    private void NumberEntities(Mesh mesh, Entities? entities, int[] masks, int each, int firstInCell)
    {
        int size = Element.Count;
        int firstNode = Count;
        bool needsOrientation = each > 1 && entities is not null;
        int[] ranks = new int[mesh.Corners];
        int[]?[] placesByCode = new int[(int)Math.Pow(mesh.Corners, mesh.Corners)][];
        int[] places = Arrays.Of(masks.Length * each, point => point % each);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (needsOrientation)
                places = placesByCode[RankVertices(mesh, cell, ranks)] ??= Places(masks, ranks);
            for (int e = 0, point = 0; e < masks.Length; e++)
            {
                int first = firstNode + each * (entities is null ? cell : entities.OfCells[cell * masks.Length + e]);
                for (int k = 0; k < each; k++, point++)
                    CellNodes[cell * size + firstInCell + point] = first + places[point];
            }
        }
        if (entities is not null)
            Groups.Add(new EntityNodes(entities, firstNode, each));
        Count = checked(firstNode + (entities?.Count ?? mesh.CellCount) * each);
    }

    /// <summary>Writes each vertex's rank by key, and gives one number that stands for them all.</summary>
    private static int RankVertices(Mesh mesh, int cell, int[] ranks)
    {
        int code = 0;
        for (int v = 0; v < ranks.Length; v++)
        {
            ranks[v] = 0;
            foreach (int other in mesh.Cell(cell))
                ranks[v] += mesh.Keys[other] < mesh.Keys[mesh.Cell(cell)[v]] ? 1 : 0;
            code = ranks.Length * code + ranks[v];
        }
        return code;
    }

    private int[] Places(int[] masks, int[] ranks)
    {
        var places = new List<int>();
        foreach (int mask in masks)
            places.AddRange(Element.Places(ranks.At(Indices.Where(ranks.Length, vertex => (mask >> vertex & 1) != 0))));
        return [.. places];
    }
}

/// <summary>Entity e holds the <paramref name="Each"/> nodes from <paramref name="First"/> + e × Each.</summary>
internal sealed record EntityNodes(Entities Entities, int First, int Each);
