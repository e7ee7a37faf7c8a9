using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>Computes a form's matrices on the boundary facets that it covers, and hands them to a sink.</summary>
internal static class BoundaryIntegrator
{
    public static void Integrate(Form form, Mesh mesh, LagrangeElement element, int[] cellNodes, ILocalMatrixSink sink)
    {
        int labelCount = 0;
        foreach (BoundaryFacet facet in mesh.Boundary)
            labelCount = Math.Max(labelCount, facet.Label + 1);
        var terms = new SortedTerms(form, onBoundary: true, labelCount);

        var trace = LagrangeElement.Of(mesh.Dimension - 1, element.Order);
        var reference = ReferenceIntegrals.Of(trace);
        var map = new CellMap(mesh, trace);
        LocalIntegral? integral = null;
        int[][] sides = Arrays.Of(mesh.Corners, element.Lattice.FacetPoints);
        int[] nodes = new int[trace.Size];
        double[] weights = new double[reference.Rule.Weights.Length];
        double[] mass = new double[trace.Size * trace.Size];
        double[] real = new double[mass.Length];
        double[] imaginary = form.IsComplex ? new double[mass.Length] : [];

        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            if (!form.Covers(facet.Label))
                continue;
            map.MoveTo(facet.Cell, facet.Side);
            SetMass(map, reference, weights, mass);
            Complex coefficient = terms.Constants[facet.Label].Mass;
            for (int k = 0; k < real.Length; k++)
                real[k] = coefficient.Real * mass[k];
            for (int k = 0; k < imaginary.Length; k++)
                imaginary[k] = coefficient.Imaginary * mass[k];
            if (terms.Others[facet.Label].Count > 0)
            {
                integral ??= new LocalIntegral(mesh, trace);
                integral.AddTerms(terms.Others[facet.Label], facet.Cell, facet.Side, facet.Label, real, imaginary);
            }
            for (int i = 0; i < nodes.Length; i++)
                nodes[i] = cellNodes[facet.Cell * element.Size + sides[facet.Side][i]];
            sink.Add(nodes.Length, nodes, real, imaginary);
        }
    }

    private static void SetMass(CellMap map, ReferenceIntegrals reference, double[] weights, double[] mass)
    {
        Array.Clear(mass);
        if (!map.IsCurved)
        {
            Spans.AddScaled(mass, map.Measure, reference.Mass);
            return;
        }
        for (int point = 0; point < weights.Length; point++)
        {
            map.Evaluate(point);
            weights[point] = map.Measure * reference.Rule.Weights[point];
        }
        reference.Basis.AddProducts(weights, reference.Basis, mass, reference.Basis.Columns);
    }
}
