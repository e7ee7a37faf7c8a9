namespace Stekloff.Fem.Meshes;

/// <summary>The lines, the triangles or the tetrahedra of a <see cref="RawMesh"/>.</summary>
internal sealed class RawSimplices
{
    public List<int> Vertices { get; } = [];

    public List<int> Labels { get; } = [];

    /// <summary>The file's own element numbers, for messages.</summary>
    public List<long> Ids { get; } = [];

    public TagTable Tags { get; } = new();

    public List<RawCurvedCell> Curved { get; } = [];

    /// <summary>Each one's part of the geometry, where that is kept.</summary>
    public List<int> Entities { get; } = [];

    public int Count => Labels.Count;

    /// <summary>How many more the file has, which were passed on as they were read.</summary>
    public int PassedOn { get; set; }

    public bool Any => Count + PassedOn > 0;

    /// <summary>For those that were added since the last call.</summary>
    public void NoteEntity(int entity) => Entities.AddRange(Spans.Filled(Count - Entities.Count, entity));

    /// <summary>Leaves only the straight simplices that pass a test of their number.</summary>
    public void Keep(Predicate<int> test)
    {
        int[] kept = Indices.Where(Count, test);
        int[] vertices = Spans.Rows([.. Vertices], Vertices.Count / Count, kept);
        int[] labels = Labels.ToArray().At(kept);
        long[] ids = Ids.ToArray().At(kept);
        Vertices.Clear();
        Vertices.AddRange(vertices);
        Labels.Clear();
        Labels.AddRange(labels);
        Ids.Clear();
        Ids.AddRange(ids);
        Entities.Clear();
    }

    public void Add(ReadOnlySpan<int> vertices, int label, long id)
    {
        foreach (int vertex in vertices)
            Vertices.Add(vertex);
        Labels.Add(label);
        Ids.Add(id);
    }
}

/// <param name="Nodes">Its points, in the order of the lattice.</param>
internal sealed record RawCurvedCell(int Cell, int Order, int[] Nodes);
