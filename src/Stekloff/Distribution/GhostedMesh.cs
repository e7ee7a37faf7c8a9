using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>A rank's cells among copies of other ranks' cells, all in the order of the whole mesh.</summary>
/// <param name="Numbers">Each cell's number in the whole mesh.</param>
/// <param name="Start">The first of the rank's own cells.</param>
/// <param name="End">The cell after its last.</param>
internal sealed record GhostedMesh(Mesh Mesh, int[] Numbers, int Start, int End)
{
    public static GhostedMesh Bare(Mesh whole) => new(whole, Indices.UpTo(whole.CellCount), 0, whole.CellCount);

    public bool Owns(int cell) => cell >= Start && cell < End;
}
