using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;

namespace Stekloff.Fem.Meshes;

/// <summary>A vertex in 2D or an edge in 3D, on the boundary or between materials.</summary>
/// <param name="Angle">On the boundary the interior angle, and inside the angle that one material fills.</param>
/// <param name="Conditions">A bit for each kind of boundary condition that meets here.</param>
/// <param name="Materials">1, 2, or 3 for more.</param>
internal sealed record Hinge(int From, int To, double Angle, int Conditions, int Materials)
{
    /// <summary>Smaller turns are taken for a curve drawn as a polygon.</summary>
    public const double SharpTurn = 20 * Math.PI / 180;

    public bool OnBoundary => Conditions != 0;

    public bool JoinsConditions => OnBoundary && !BitOperations.IsPow2(Conditions);

    public bool IsReentrant => OnBoundary && Angle > Math.PI + SharpTurn;

    public double Turn => Math.Abs(Angle - Math.PI);

    /// <summary>Whether the boundary or interface runs straight on, up to the small kinks between curved cells.</summary>
    public bool IsSmooth => Turn < 1e-3 && !JoinsConditions && Materials == (OnBoundary ? 1 : 2);

    /// <summary>Whether eigenfunctions lose enough smoothness here to slow linear elements, or nearly so.</summary>
    public bool IsStrong => OnBoundary ? IsReentrant || JoinsConditions || Materials > 1 : Materials > 2 || Turn > 2 * SharpTurn;

    public double[] Ends(double[] coordinates, int dimension) => Spans.Rows(coordinates, dimension, [From, To]);
}

/// <summary>Finds where eigenfunctions lose smoothness: corners, slit tips, and junctions of conditions or materials.</summary>
internal static class Hinges
{
    /// <summary>The hinges that are not smooth.</summary>
    /// <param name="materials">By cell label; equal numbers mean the same material.</param>
    /// <param name="conditions">By boundary label; equal numbers mean the same kind of condition.</param>
    public static List<Hinge> Find(Mesh mesh, int[] materials, int[] conditions)
    {
        int[] masks = Lattice.SubSimplices(mesh.Dimension, mesh.Dimension - 1);
        Entities? edges = mesh.Dimension == 3 ? new Entities(mesh, 2) : null;
        int[] hingesOfCells = edges?.OfCells ?? mesh.Cells;
        var tallies = new Tally[edges?.Count ?? mesh.VertexCount];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            for (int h = 0; h < masks.Length; h++)
            {
                if ((masks[h] >> facet.Side & 1) == 0)
                    tallies[hingesOfCells[facet.Cell * masks.Length + h]].Conditions |= 1 << conditions[facet.Label];
            }
        }
        for (int slot = 0; slot < hingesOfCells.Length; slot++)
            tallies[hingesOfCells[slot]].Meet(materials[mesh.Labels[slot / masks.Length]], slot);
        for (int slot = 0; slot < hingesOfCells.Length; slot++)
        {
            ref Tally tally = ref tallies[hingesOfCells[slot]];
            int cell = slot / masks.Length;
            if (tally.Conditions != 0 || (tally.Materials > 1 && materials[mesh.Labels[cell]] == tally.FirstMaterial))
                tally.Angle += AngleAt(mesh, cell, masks[slot % masks.Length]);
        }

        var found = new List<Hinge>();
        foreach (Tally tally in tallies)
        {
            if (tally.Conditions == 0 && tally.Materials < 2)
                continue;
            ReadOnlySpan<int> cell = mesh.Cell(tally.Slot / masks.Length);
            uint mask = (uint)masks[tally.Slot % masks.Length];
            var hinge = new Hinge(
                cell[BitOperations.TrailingZeroCount(mask)],
                cell[BitOperations.Log2(mask)],
                tally.Angle,
                tally.Conditions,
                tally.Materials
            );
            if (!hinge.IsSmooth)
                found.Add(hinge);
        }
        return found;
    }

    /// <summary>The vertices of each strong singular point, or of each connected set of such edges.</summary>
    public static List<int[]> StrongGroups(List<Hinge> hinges, int vertexCount)
    {
        var joined = new DisjointSets(vertexCount);
        var vertices = new SortedSet<int>();
        foreach (Hinge hinge in hinges.Where(hinge => hinge.IsStrong))
        {
            joined.Join(hinge.From, hinge.To);
            vertices.UnionWith([hinge.From, hinge.To]);
        }
        return [.. vertices.GroupBy(joined.Find).Select(group => group.ToArray())];
    }

    /// <summary>The angle between the two sides of a cell that meet in a hinge, at its middle.</summary>
    private static double AngleAt(Mesh mesh, int cell, int hinge)
    {
        double[] middle = Array.ConvertAll(Spans.Sequence(mesh.Corners), v => (hinge >> v & 1) / (mesh.Dimension - 1.0));
        CellMap map = CellMap.Tangent(mesh, cell, middle);
        double[][] normals = Array.ConvertAll(Array.FindAll(Spans.Sequence(mesh.Corners), v => middle[v] == 0), map.Normal);
        return Math.Acos(Math.Clamp(-Spans.Dot(normals[0], normals[1]), -1, 1));
    }

    private struct Tally
    {
        public int Conditions;
        public int Materials;
        public int FirstMaterial;
        public int Slot;
        public double Angle;
        private int _secondMaterial;

        public void Meet(int material, int slot)
        {
            if (Materials == 0)
                (FirstMaterial, Materials, Slot) = (material, 1, slot);
            else if (material != FirstMaterial && Materials == 1)
                (_secondMaterial, Materials) = (material, 2);
            else if (material != FirstMaterial && material != _secondMaterial)
                Materials = 3;
        }
    }
}
