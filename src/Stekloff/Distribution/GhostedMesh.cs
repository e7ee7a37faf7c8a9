using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>
/// A rank's cells among copies of other ranks' cells, all in the order of the whole mesh. Its own vertices keep their
/// numbers.
/// </summary>
/// <param name="Numbers">Each cell's number in the whole mesh.</param>
/// <param name="Start">The first of the rank's own cells.</param>
/// <param name="End">The cell after its last.</param>
internal sealed record GhostedMesh(Mesh Mesh, int[] Numbers, int Start, int End)
{
    public static GhostedMesh Bare(Mesh whole) => new(whole, Indices.UpTo(whole.CellCount), 0, whole.CellCount);

    /// <summary>For straight cells. Equal keys become one vertex.</summary>
    /// <param name="numbers">The ghosts' numbers in the whole mesh, ascending.</param>
    public static GhostedMesh Join(Mesh own, int firstCell, Mesh ghosts, int[] numbers)
    {
        var ghostOf = new Dictionary<long, int>(ghosts.VertexCount);
        for (int ghost = 0; ghost < ghosts.VertexCount; ghost++)
            ghostOf[ghosts.Keys[ghost]] = ghost;
        int[] vertices = Spans.Filled(ghosts.VertexCount, -1);
        for (int vertex = 0; vertex < own.VertexCount; vertex++)
        {
            if (ghostOf.TryGetValue(own.Keys[vertex], out int ghost))
                vertices[ghost] = vertex;
        }
        int[] added = Indices.Where(vertices.Length, ghost => vertices[ghost] < 0);
        for (int k = 0; k < added.Length; k++)
            vertices[added[k]] = own.VertexCount + k;

        int start = numbers.Count(number => number < firstCell);
        static int[] Insert(int[] outer, int place, int[] inner) =>
            [.. outer.AsSpan(0, place), .. inner, .. outer.AsSpan(place)];
        BoundaryFacet MoveOwn(BoundaryFacet facet) => facet with { Cell = start + facet.Cell };
        BoundaryFacet MoveGhost(BoundaryFacet facet) =>
            facet.Cell < start ? facet : facet with { Cell = own.CellCount + facet.Cell };
        Mesh mesh = own with
        {
            Coordinates = [.. own.Coordinates, .. Spans.Rows(ghosts.Coordinates, own.Dimension, added)],
            Keys = [.. own.Keys, .. ghosts.Keys.At(added)],
            Cells = Insert(vertices.At(ghosts.Cells), start * own.Corners, own.Cells),
            Labels = Insert(ghosts.Labels, start, own.Labels),
            Boundary = [.. own.Boundary.Select(MoveOwn), .. ghosts.Boundary.Select(MoveGhost)],
        };
        int[] all = Insert(numbers, start, Arrays.Of(own.CellCount, cell => firstCell + cell));
        return new GhostedMesh(mesh, all, start, start + own.CellCount);
    }

    public bool Owns(int cell) => cell >= Start && cell < End;
}
