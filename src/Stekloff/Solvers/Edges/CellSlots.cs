using Stekloff.Fem.Elements;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// Sorts the free unknowns of each cell of an edge space by how many cells share them. It gives their places in the
/// cell.
/// </summary>
internal sealed class CellSlots
{
    private readonly EdgeSpace _space;
    private readonly ILookup<int, int> _facets;

    /// <summary>The field's unknowns on edges, and those inside the cell.</summary>
    private readonly int[] _onEdges;
    private readonly int[] _inside;

    /// <summary>
    /// By side, the field's unknowns on its edges and those inside it. A triangle's sides are edges, and do not count.
    /// </summary>
    private readonly (int[] Rim, int[] Inside)[] _sides;

    /// <summary>The potential's nodes on the edges of a facet, which come first.</summary>
    private readonly int _potentialRim;

    public CellSlots(EdgeSpace space)
    {
        EdgeElement element = space.Edges;
        int[] On(int vertices) =>
            Indices.Where(element.Count, slot => int.PopCount(element.Homes[slot].Mask) == vertices);
        int rim = 3 * element.Order;
        _space = space;
        _facets = Indices.UpTo(space.Sorted.Boundary.Length).ToLookup(facet => space.Sorted.Boundary[facet].Cell);
        _onEdges = On(2);
        _inside = On(element.Dimension + 1);
        _sides = Arrays.Of(element.Dimension == 3 ? 4 : 0, side =>
            (element.FacetPoints(side)[..rim], element.FacetPoints(side)[rim..])
        );
        _potentialRim = 3 * space.TraceOrder;
    }

    /// <summary>The unknowns inside one face.</summary>
    public int FaceSize => _space.Edges.UnknownsOn(vertices: 3);

    /// <summary>The boundary facets of a cell that have potentials, by their numbers in the mesh's list.</summary>
    public IEnumerable<int> Facets(int cell) => _space.Facets is null ? [] : _facets[cell];

    /// <summary>The sides that another cell has too, on any rank.</summary>
    public int[] SharedSides(int cell) =>
        Indices.Where(_sides.Length, side => !_facets[cell].Any(facet => _space.Sorted.Boundary[facet].Side == side));

    public int[] Face(int side) => _sides[side].Inside;

    /// <summary>The unknowns on a side's edges.</summary>
    public int[] Rim(int cell, int side) => Free(cell, _sides[side].Rim);

    /// <summary>
    /// The unknowns of a cell alone. In this order, each has a pivot whatever the shift: the field gives the multiplier
    /// its own, and that gives the potential its.
    /// </summary>
    public int[] Own(int cell) =>
        [
            .. _inside,
            .. Facets(cell).SelectMany(facet => Face(_space.Sorted.Boundary[facet].Side)),
            .. Scalars(cell, _potentialRim..),
        ];

    /// <summary>The unknowns inside the shared sides, one side after another.</summary>
    public int[] Faces(int cell) => [.. SharedSides(cell).SelectMany(Face)];

    /// <summary>The unknowns on a cell's edges and vertices.</summary>
    public int[] Wirebasket(int cell) => Free(cell, [.. _onEdges, .. Scalars(cell, .._potentialRim).Distinct()]);

    public int[] Nodes(int cell, int[] slots) =>
        Array.ConvertAll(slots, slot => _space.CellNodes[cell * _space.CellSize + slot]);

    private int[] Free(int cell, int[] slots) =>
        Array.FindAll(slots, slot => _space.CellNodes[cell * _space.CellSize + slot] < _space.Nodes.Free);

    /// <summary>Some of the multiplier's nodes on each facet, and then the same of the potential's.</summary>
    private IEnumerable<int> Scalars(int cell, Range nodes) =>
        from part in (int[])[1, 0]
        from facet in Facets(cell)
        let size = _space.Facets!.PotentialSize
        from slot in _space.Facets!.Slots(facet)[(part * size)..((part + 1) * size)][nodes]
        select slot;
}
