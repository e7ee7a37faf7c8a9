using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Finds where eigenfunctions lose smoothness: re-entrant corners and slit tips, junctions of boundary conditions and
/// corners between materials. These lie on hinges, which are vertices in 2D and edges in 3D.
/// </summary>
internal static class Singularities
{
    /// <summary>Smaller turns are taken for a curve drawn as a polygon.</summary>
    private const double BoundaryTurn = 20 * Math.PI / 180;
    private const double InterfaceTurn = 40 * Math.PI / 180;

    /// <summary>The vertices of each singular point, or of each connected set of singular edges.</summary>
    /// <param name="materials">By cell label; equal numbers mean the same material.</param>
    /// <param name="conditions">By boundary label; equal numbers mean the same kind of condition.</param>
    public static List<int[]> Find(Mesh mesh, int[] materials, int[] conditions)
    {
        int[] masks = Lattice.SubSimplices(mesh.Dimension, mesh.Dimension - 1);
        Entities? edges = mesh.Dimension == 3 ? new Entities(mesh, 2) : null;
        int[] hingesOfCells = edges?.OfCells ?? mesh.Cells;
        var hinges = new Hinge[edges?.Count ?? mesh.VertexCount];

        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            for (int h = 0; h < masks.Length; h++)
            {
                if ((masks[h] >> facet.Side & 1) == 0)
                    hinges[hingesOfCells[facet.Cell * masks.Length + h]].Conditions |= 1 << conditions[facet.Label];
            }
        }
        for (int slot = 0; slot < hingesOfCells.Length; slot++)
            hinges[hingesOfCells[slot]].Meet(materials[mesh.Labels[slot / masks.Length]], slot);

        var map = new CellMap(mesh, LagrangeElement.Of(mesh.Dimension, 1));
        for (int slot = 0; slot < hingesOfCells.Length; slot++)
        {
            ref Hinge hinge = ref hinges[hingesOfCells[slot]];
            if (hinge.Conditions == 0 && hinge.MaterialCount == 1)
                continue;
            map.MoveTo(slot / masks.Length);
            if (hinge.Conditions != 0 || materials[mesh.Labels[slot / masks.Length]] == hinge.FirstMaterial)
                hinge.Angle += AngleAt(map, masks[slot % masks.Length], mesh.Dimension);
        }

        var joined = new DisjointSets(mesh.VertexCount);
        var singular = new SortedSet<int>();
        foreach (Hinge hinge in hinges)
        {
            if (!hinge.IsSingular)
                continue;
            int[] ends = [.. mesh.Cell(hinge.Slot / masks.Length).ToArray().Where((_, v) => (masks[hinge.Slot % masks.Length] >> v & 1) != 0)];
            joined.Join(ends[0], ends[^1]);
            singular.UnionWith(ends);
        }
        return [.. singular.GroupBy(joined.Find).Select(group => group.ToArray())];
    }

    /// <summary>The angle between the two sides of a cell that meet in a hinge.</summary>
    private static double AngleAt(CellMap map, int hinge, int dimension)
    {
        double[][] normals = new double[2][];
        for (int v = 0, found = 0; v <= dimension; v++)
        {
            if ((hinge >> v & 1) != 0)
                continue;
            normals[found] = new double[dimension];
            for (int a = 0; a < dimension; a++)
                Spans.AddScaled(normals[found], v == 0 ? -1 : v == a + 1 ? 1 : 0, map.Gradients.AsSpan(3 * a, dimension));
            found++;
        }
        double cosine = -Spans.Dot(normals[0], normals[1]) / Math.Sqrt(Spans.Dot(normals[0], normals[0]) * Spans.Dot(normals[1], normals[1]));
        return Math.Acos(Math.Clamp(cosine, -1, 1));
    }

    private struct Hinge
    {
        public int Conditions;
        public int MaterialCount;
        public int FirstMaterial;
        public int Slot;

        /// <summary>On the boundary the interior angle, and inside the angle that the first material fills.</summary>
        public double Angle;

        private int _secondMaterial;

        public readonly bool IsSingular => Conditions != 0
            ? Angle > Math.PI + BoundaryTurn || !BitOperations.IsPow2(Conditions) || MaterialCount > 1
            : MaterialCount > 2 || (MaterialCount == 2 && Math.Abs(Angle - Math.PI) > InterfaceTurn);

        public void Meet(int material, int slot)
        {
            if (MaterialCount == 0)
                (FirstMaterial, MaterialCount, Slot) = (material, 1, slot);
            else if (material != FirstMaterial && MaterialCount == 1)
                (_secondMaterial, MaterialCount) = (material, 2);
            else if (material != FirstMaterial && material != _secondMaterial)
                MaterialCount = 3;
        }
    }
}
