using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>
/// How a mesh was cut into layers. Thin cells bisect badly, so it is the base that is refined, repartitioned and
/// stored, and the layers are cut afresh each time. They stay on the rank of their base cell.
/// </summary>
/// <param name="Shares">See <see cref="Layering.Apply"/>.</param>
internal sealed record Layers(DistributedMesh Base, Lineage Lineage, double[]?[] Shares)
{
    /// <summary>Stands for the number of cuts at an ordinary vertex.</summary>
    private const int Ordinary = -1;

    /// <summary>See <see cref="Lineage.FirstChildren"/>.</summary>
    public int[] FirstChildren { get; } = Lineage.FirstChildren(Base.Local.CellCount);

    /// <summary>Collective.</summary>
    public static DistributedMesh Cut(DistributedMesh mesh, double[]?[] shares)
    {
        (Mesh layered, Lineage lineage) = Layering.Apply(mesh.Local, shares);
        return DistributedMesh.FromParts(mesh.Comm, layered) with { Layers = new Layers(mesh, lineage, shares) };
    }

    /// <summary>Cuts base cells that have travelled with their <see cref="Table"/>. Collective.</summary>
    public static DistributedMesh Cut(DistributedMesh mesh, ReadOnlySpan<double> table)
    {
        double[]?[] shares = new double[mesh.Local.VertexCount][];
        foreach (int vertex in mesh.Local.Cells)
        {
            int count = (int)table[0];
            shares[vertex] = count == Ordinary ? null : table.Slice(1, count).ToArray();
            table = table[(1 + Math.Max(0, count))..];
        }
        return Cut(mesh, shares);
    }

    /// <summary>For each corner of some base cells, the number of its cuts and then their shares.</summary>
    public double[] Table(int[] cells)
    {
        List<double> table = [];
        foreach (int vertex in Spans.Rows(Base.Local.Cells, Base.Local.Corners, cells))
        {
            table.Add(Shares[vertex]?.Length ?? Ordinary);
            table.AddRange(Shares[vertex] ?? []);
        }
        return [.. table];
    }

    /// <summary>The cells that a base cell was cut into.</summary>
    public IEnumerable<int> ChildrenOf(int cell) =>
        Enumerable.Range(FirstChildren[cell], FirstChildren[cell + 1] - FirstChildren[cell]);

    /// <summary>Whether a cell is part of a layer, and not a whole base cell.</summary>
    public bool IsThin(int cell) => Lineage.Shape(cell) != 0;
}
