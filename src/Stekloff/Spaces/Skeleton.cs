using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Spaces;

/// <summary>
/// The nodes of a scalar space that lie on its cells' facets. Only forms on the boundary can act on it. A cell's
/// interior nodes have the number −1 here.
/// </summary>
internal sealed class Skeleton : Space
{
    private readonly Space _whole;

    /// <summary>For each node, its number in the whole space.</summary>
    private readonly int[] _origins;

    private Skeleton(Space whole, int[] origins, Numbering nodes, int[] cellNodes)
        : base(whole.Mesh, whole.Element.Order, whole.Dirichlet, whole.Components, (nodes, cellNodes))
    {
        _whole = whole;
        _origins = origins;
    }

    public override CurvedCells CurvedCells => _whole.CurvedCells;

    /// <summary>Collective.</summary>
    public static Skeleton Of(Space whole)
    {
        Numbering old = whole.Nodes;
        int size = whole.CellSize;
        int interior = whole.InteriorNodes;
        int[] numbers = new int[old.Count];
        for (int end = size; end <= whole.CellNodes.Length; end += size)
        {
            foreach (int node in whole.CellNodes.AsSpan(end - interior, interior))
                numbers[node] = -1;
        }
        int[] origins = Indices.Where(old.Count, node => numbers[node] == 0);
        for (int node = 0; node < origins.Length; node++)
            numbers[origins[node]] = node;

        // Interior nodes are neither shared nor fixed, so they all came from the first range.
        int gone = old.Count - origins.Length;
        Sharing sharing = old.Sharing with { Items = Array.ConvertAll(old.Sharing.Items, items => numbers.At(items)) };
        var nodes = new Numbering(sharing, old.SharedStart - gone, old.Owned - gone, old.Free - gone, origins.Length);
        return new Skeleton(whole, origins, nodes, numbers.At(whole.CellNodes));
    }

    /// <summary>The values here of functions on the whole space.</summary>
    public Block Restrict(Block functions)
    {
        var restricted = new Block(this, functions.Columns, functions.IsComplex);
        for (int node = 0; node < _origins.Length; node++)
        {
            for (int lane = 0; lane < functions.Lanes; lane++)
                restricted.Lane(node, lane) = functions.Lane(_origins[node], lane);
        }
        return restricted;
    }

    public override (int[] Nodes, int Size) Couplings(Form form) =>
        form.HasVolumeTerms
            ? (Array.FindAll(CellNodes, node => node >= 0), CellSize - InteriorNodes)
            : base.Couplings(form);

    public override long[] NodeKeys() => _whole.NodeKeys().At(_origins);
}
