using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// Up to which order the moments on a face must agree between its two cells. Jumps soften the cells, which lowers the
/// eigenvalues of the system that is solved. They must stay near the true ones, or some would cross the shift.
/// </summary>
internal sealed class MomentOrders
{
    /// <summary>
    /// Moments of this order pass the patch test. Each further one allows some more radians across a face.
    /// </summary>
    private const int Least = 2;
    private const double RadiansPerOrder = 1.5;

    /// <summary>
    /// Under a surface potential, flux can cross a cell of height t and width h, and vanish in a jump of order m. That
    /// is a spurious mode with an eigenvalue like t m² / h². This factor on m keeps those about twice the shift.
    /// </summary>
    private const double SkinFactor = 1.4;

    /// <summary>A face that shares only an edge with such a cell would let the flux round it.</summary>
    private const int CornersInSkin = 2;

    private readonly EdgeSpace _space;
    private readonly double _wavenumber;

    /// <summary>By vertex, the highest order that a cell there needs for its surface potential.</summary>
    private readonly int[] _inSkin;

    /// <summary>Collective.</summary>
    /// <param name="wavenumber">The largest that the fields near the shift have.</param>
    public MomentOrders(EdgeSpace space, double wavenumber)
    {
        Mesh mesh = space.Sorted;
        _space = space;
        _wavenumber = wavenumber;
        _inSkin = new int[mesh.VertexCount];
        var map = new CellMap(mesh, LagrangeElement.Of(mesh.Dimension, 1));
        foreach (BoundaryFacet facet in space.Facets is null ? [] : mesh.Boundary)
        {
            map.MoveTo(facet.Cell);
            double height = mesh.Dimension * map.Measure / map.SideMeasure(facet.Side);
            int order = Capped(SkinFactor * mesh.Diameter(facet.Cell) * Math.Sqrt(wavenumber / height));
            foreach (int vertex in mesh.Cell(facet.Cell))
                _inSkin[vertex] = Math.Max(_inSkin[vertex], order);
        }

        space.Mesh.Vertices.Sharing.Spread(_inSkin, Math.Max);
    }

    public int On(int cell, int side)
    {
        Mesh mesh = _space.Sorted;
        int[] corners = [.. mesh.Cell(cell).ToArray().Where((_, corner) => corner != side)];
        double width = Indices
            .UpTo(corners.Length)
            .Max(k => Spans.Distance(mesh.Point(corners[k]), mesh.Point(corners[(k + 1) % corners.Length])));
        int ofSkin = _inSkin.At(corners).OrderDescending().ElementAt(CornersInSkin - 1);
        return Math.Max(ofSkin, Capped(Least + _wavenumber * width / RadiansPerOrder));
    }

    private int Capped(double order) => (int)Math.Min(_space.Edges.Order, order);
}
