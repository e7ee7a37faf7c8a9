using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>The area or volume of a mesh and of its boundary, curvature included.</summary>
internal readonly record struct MeshMeasures(double Volume, double Boundary)
{
    public static MeshMeasures Of(Mesh mesh)
    {
        int order = mesh.Curvature?.Shape.Order ?? 1;
        LagrangeElement cells = LagrangeElement.Of(mesh.Dimension, order);
        LagrangeElement facets = LagrangeElement.Of(mesh.Dimension - 1, order);
        CellMap cellMap = new(mesh, cells);
        CellMap facetMap = new(mesh, facets);
        return new MeshMeasures(
            Enumerable.Range(0, mesh.CellCount).Sum(cell => Measure(cellMap, cells, cell, -1)),
            mesh.Boundary.Sum(facet => Measure(facetMap, facets, facet.Cell, facet.Side))
        );
    }

    private static double Measure(CellMap map, LagrangeElement element, int cell, int side)
    {
        map.MoveTo(cell, side);
        if (!map.IsCurved)
            return map.Measure;
        double[] weights = ReferenceIntegrals.Of(element).Rule.Weights;
        double sum = 0;
        for (int q = 0; q < weights.Length; q++)
        {
            map.Evaluate(q);
            sum += weights[q] * map.Measure;
        }
        return sum;
    }
}
