using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Spaces;

/// <summary>
/// The nodes of a scalar space that are left when others are eliminated, such as those inside its cells. Only forms on
/// the boundary can act on it. An eliminated node has the number −1 here.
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

    /// <summary>The nodes on the cells' facets. Collective.</summary>
    public static Skeleton Of(Space whole)
    {
        int size = whole.CellSize;
        int interior = whole.InteriorNodes;
        bool[] isEliminated = new bool[whole.Nodes.Count];
        for (int end = size; end <= whole.CellNodes.Length; end += size)
        {
            foreach (int node in whole.CellNodes.AsSpan(end - interior, interior))
                isEliminated[node] = true;
        }
        return Without(whole, isEliminated, standIns: []);
    }

    /// <summary>Collective.</summary>
    /// <param name="isEliminated">By node. None of those may be shared or fixed.</param>
    /// <param name="standIns">For each further unknown, a node that it stands for. They come first.</param>
    public static Skeleton Without(Space whole, bool[] isEliminated, int[] standIns)
    {
        Numbering old = whole.Nodes;
        int[] origins = [.. standIns, .. Indices.Where(old.Count, node => !isEliminated[node])];
        int[] numbers = Spans.Filled(old.Count, -1);
        for (int node = standIns.Length; node < origins.Length; node++)
            numbers[origins[node]] = node;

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
