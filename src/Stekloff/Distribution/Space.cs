using Stekloff.Fem.Elements;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Continuous piecewise polynomials on a distributed mesh, zero on Dirichlet boundaries and on cuts.</summary>
internal sealed class Space
{
    /// <summary>Collective.</summary>
    /// <param name="dirichlet">By boundary label.</param>
    public Space(DistributedMesh mesh, int order, bool[] dirichlet)
    {
        (Mesh, Dirichlet) = (mesh, dirichlet);
        Element = LagrangeElement.Of(mesh.Local.Dimension, order);
        bool Fixes(int label) => label == BoundaryFacet.Cut || dirichlet[label];
        bool hasFixed = mesh.Comm.Any(Array.Exists(mesh.Local.Boundary, facet => Fixes(facet.Label)));
        (Nodes, CellNodes) = order == 1 && !hasFixed
            ? (mesh.Vertices, mesh.Local.Cells)
            : Numbering.OfLattice(mesh, order, hasFixed ? Fixes : null);
        Halo = new Halo(Nodes);
        Unknowns = Comm.Sum((long)Nodes.Owned);
    }

    public DistributedMesh Mesh { get; }

    public bool[] Dirichlet { get; }

    public LagrangeElement Element { get; }

    public Numbering Nodes { get; }

    public int[] CellNodes { get; }

    public Halo Halo { get; }

    public Comm Comm => Mesh.Comm;

    /// <summary>Over all ranks.</summary>
    public long Unknowns { get; }

    public int FacetSize => Lattice.Of(Element.Dimension - 1, Element.Order).Count;

    public void Integrate(Form form, ILocalMatrixSink sink) => FormIntegrator.Integrate(form, Mesh.Local, Element, CellNodes, sink);

    /// <summary>The nodes of each facet that a form's boundary term covers, <see cref="FacetSize"/> at a time.</summary>
    public int[] FacetNodes(Form form)
    {
        int[][] sides = Array.ConvertAll(Spans.Sequence(Mesh.Local.Corners), Element.Lattice.FacetPoints);
        var nodes = new List<int>();
        foreach (BoundaryFacet facet in Mesh.Local.Boundary)
        {
            foreach (int point in form.Covers(facet.Label) ? sides[facet.Side] : [])
                nodes.Add(CellNodes[facet.Cell * Element.Size + point]);
        }
        return [.. nodes];
    }

    /// <summary>For each node, a scrambled number that does not depend on the partition.</summary>
    public long[] NodeKeys()
    {
        long[] keys = new long[Nodes.Count];
        for (int slot = 0; slot < CellNodes.Length; slot++)
        {
            (int cell, int node) = Math.DivRem(slot, Element.Size);
            int[] weights = Element.Lattice.Points[node];
            long sum = 0;
            for (int v = 0; v < weights.Length; v++)
                sum += weights[v] * Mesh.Local.Keys[Mesh.Local.Cells[cell * weights.Length + v]];
            keys[CellNodes[slot]] = sum;
        }
        return keys;
    }
}
