using Stekloff.Distribution;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// Solves exactly around a mesh's thin cells. They tie their nodes together so firmly that smoothing cannot move those,
/// and they lie in tubes and sheets, whose factors stay small. Every method is collective.
/// </summary>
internal sealed class ThinCells : ISmoother
{
    /// <summary>A cell whose diameter is this many times its least height is thin. A regular one has 1.2.</summary>
    private const double LeastAspect = 12;

    /// <summary>
    /// With more of the cells around thin ones, factorising those costs nearly as much as factorising all.
    /// </summary>
    public const double MostShare = 0.5;

    private readonly Space _part;
    private readonly FactorisedForm _factor;

    /// <summary>For each node of the part, its number in the whole space.</summary>
    private readonly int[] _origins;

    private ThinCells(Space part, FactorisedForm factor, int[] origins)
    {
        _part = part;
        _factor = factor;
        _origins = origins;
    }

    /// <summary>The thin cells on this rank, and those that share a vertex with any.</summary>
    public static int[] Find(DistributedMesh mesh)
    {
        Mesh local = mesh.Local;
        var map = new CellMap(local, LagrangeElement.Of(local.Dimension, 1));
        bool[] isNear = new bool[local.VertexCount];
        for (int cell = 0; cell < local.CellCount; cell++)
        {
            map.MoveTo(cell);
            double diameter = local.Diameter(cell);
            bool isThin = Indices.Any(local.Corners, side =>
                diameter * map.SideMeasure(side) > LeastAspect * local.Dimension * map.Measure
            );
            foreach (int vertex in isThin ? local.Cell(cell) : [])
                isNear[vertex] = true;
        }
        mesh.Vertices.Sharing.Spread(isNear);
        int corners = local.Corners;
        bool Touches(int cell) => Indices.Any(corners, v => isNear[local.Cells[cell * corners + v]]);
        return Indices.Where(local.CellCount, Touches);
    }

    /// <summary>Null if no rank has any of the cells.</summary>
    /// <param name="cells">From <see cref="Find"/>.</param>
    public static ThinCells? Of(Job job, Space space, int[] cells, Form definite)
    {
        if (!space.Comm.Any(cells.Length > 0))
            return null;
        var mesh = DistributedMesh.FromParts(space.Comm, MeshParts.Extract(space.Mesh.Local, cells));
        Space part = space.On(mesh.WithCutBoundary(), space.Element.Order);
        int[] origins = new int[part.Nodes.Count];
        for (int slot = 0; slot < part.CellNodes.Length; slot++)
        {
            (int cell, int node) = Math.DivRem(slot, space.CellSize);
            origins[part.CellNodes[slot]] = space.CellNodes[cells[cell] * space.CellSize + node];
        }
        FactorisedForm? factor = part.Unknowns == 0 ? null : FactorisedForm.Of(job, part, definite);
        return factor is null ? null : new ThinCells(part, factor, origins);
    }

    public void Correct(Block residuals, Block functions)
    {
        // A free node has all its cells in the part, so every rank that holds it takes part.
        using var local = new Block(_part, residuals.Columns, residuals.IsComplex);
        for (int p = 0; p < local.Panels.Length; p++)
        {
            for (int node = 0; node < _part.Nodes.Free; node++)
                residuals.Panels[p].Lanes(_origins[node]).CopyTo(local.Panels[p].Lanes(node));
        }
        _factor.Solve(local);
        for (int p = 0; p < local.Panels.Length; p++)
        {
            for (int node = 0; node < _part.Nodes.Free; node++)
                Spans.AddScaled(functions.Panels[p].Lanes(_origins[node]), 1, local.Panels[p].Lanes(node));
        }
    }

    public void Dispose() => _factor.Dispose();
}
