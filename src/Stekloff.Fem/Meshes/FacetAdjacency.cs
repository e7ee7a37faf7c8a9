namespace Stekloff.Fem.Meshes;

/// <summary>The cells on each side of every facet, each as the slot cell × corners + side.</summary>
internal sealed class FacetAdjacency
{
    private readonly int _corners;

    public FacetAdjacency(Mesh mesh)
    {
        _corners = mesh.Corners;
        Facets = new Entities(mesh, mesh.Dimension);
        First = Spans.Filled(Facets.Count, -1);
        Second = Spans.Filled(Facets.Count, -1);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            int start = cell * _corners;
            int twin = Twin(First[Facets.OfCells[start]]) ?? Twin(Second[Facets.OfCells[start]]) ?? -1;
            if (twin >= 0)
            {
                Repeats[cell] = twin;
                continue;
            }
            for (int slot = start; slot < start + _corners; slot++)
            {
                int facet = Facets.OfCells[slot];
                if (First[facet] < 0)
                    First[facet] = slot;
                else if (Second[facet] < 0)
                    Second[facet] = slot;
                else
                    ThirdSlot ??= slot;
            }

            // The same facet and the same opposite vertex make the same cell.
            int? Twin(int slot) => slot >= 0 && mesh.Cells[slot] == mesh.Cells[start] ? slot / _corners : null;
        }
    }

    public Entities Facets { get; }

    public int[] First { get; }

    /// <summary>−1 where the facet has one cell.</summary>
    public int[] Second { get; }

    /// <summary>Cells that repeat an earlier one, with that one. They take no part in the adjacency.</summary>
    public Dictionary<int, int> Repeats { get; } = [];

    /// <summary>A slot whose facet already had two cells, if there is one.</summary>
    public int? ThirdSlot { get; }

    /// <summary>The slot across the facet, or −1.</summary>
    public int Across(int slot) =>
        First[Facets.OfCells[slot]] == slot ? Second[Facets.OfCells[slot]] : First[Facets.OfCells[slot]];
}
