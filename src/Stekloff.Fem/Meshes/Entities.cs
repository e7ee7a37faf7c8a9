using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// The edges or triangular faces of a mesh, numbered as the cells first meet them. Each hangs in a short list from its
/// lowest vertex, so nothing is hashed.
/// </summary>
internal sealed class Entities
{
    /// <summary>The first room for faces. A large mesh has two for each cell, and its boundary adds some.</summary>
    private const double FacesPerCell = 2.2;

    /// <summary>A large mesh of triangles has 1.5 for each cell, and one of tetrahedra fewer.</summary>
    private const double EdgesPerCell = 1.6;

    /// <summary>For a mesh that is mostly boundary. It also lets the room grow by halves.</summary>
    private const int SpareLinks = 16;

    private readonly int[] _first;
    private Link[] _links;

    /// <param name="size">Vertices per entity: 2 or 3.</param>
    public Entities(int dimension, int[] cells, int vertexCount, int size)
    {
        Size = size;
        int[] masks = Lattice.SubSimplices(dimension, size);
        int corners = dimension + 1;
        int cellCount = cells.Length / corners;
        PerCell = masks.Length;
        OfCells = GC.AllocateUninitializedArray<int>(cellCount * PerCell);
        _first = Spans.Filled(vertexCount, -1);
        double expected = cellCount * (size == 3 ? FacesPerCell : EdgesPerCell);
        _links = GC.AllocateUninitializedArray<Link>(SpareLinks + (int)expected);

        Span<int> local = stackalloc int[3 * PerCell];
        for (int e = 0; e < PerCell; e++)
        {
            for (int v = 0, k = 0; v < corners; v++)
            {
                if ((masks[e] >> v & 1) != 0)
                    local[3 * e + k++] = v;
            }
        }
        for (int cell = 0, slot = 0; cell < cellCount; cell++)
        {
            ReadOnlySpan<int> vertices = cells.AsSpan(cell * corners, corners);
            for (int e = 0; e < masks.Length; e++)
                OfCells[slot++] = Seek(
                    vertices[local[3 * e]],
                    vertices[local[3 * e + 1]],
                    size == 3 ? vertices[local[3 * e + 2]] : int.MaxValue,
                    add: true
                );
        }
    }

    public Entities(Mesh mesh, int size)
        : this(mesh.Dimension, mesh.Cells, mesh.VertexCount, size) { }

    public int Size { get; }

    public int Count { get; private set; }

    public int PerCell { get; }

    /// <summary>Each cell's entities, in the order of <see cref="Lattice.SubSimplices"/>.</summary>
    public int[] OfCells { get; }

    /// <summary>The entity with these vertices, or −1.</summary>
    public int Find(ReadOnlySpan<int> vertices) =>
        Seek(vertices[0], vertices[1], Size == 3 ? vertices[2] : int.MaxValue, add: false);

    /// <summary>Appends the vertices of each entity whose lowest vertex is <paramref name="vertex"/>.</summary>
    public void ListFrom(int vertex, List<int> vertices)
    {
        for (int entity = _first[vertex]; entity >= 0; entity = _links[entity].Next)
        {
            vertices.Add(vertex);
            vertices.Add(_links[entity].Middle);
            if (Size == 3)
                vertices.Add(_links[entity].High);
        }
    }

    /// <summary>How many cells hold each entity.</summary>
    public int[] CountCells()
    {
        int[] counts = new int[Count];
        foreach (int entity in OfCells)
            counts[entity]++;
        return counts;
    }

    private int Seek(int a, int b, int c, bool add)
    {
        int low = Math.Min(Math.Min(a, b), c);
        int high = Math.Max(Math.Max(a, b), c);
        int middle = a ^ b ^ c ^ low ^ high;
        Link[] links = _links;
        for (int entity = _first[low]; entity >= 0; entity = links[entity].Next)
        {
            if (links[entity].Middle == middle && links[entity].High == high)
                return entity;
        }
        if (!add)
            return -1;
        if (Count == links.Length)
            Array.Resize(ref _links, Count + Count / 2);
        _links[Count] = new Link(middle, high, _first[low]);
        return _first[low] = Count++;
    }

    private readonly record struct Link(int Middle, int High, int Next);
}
