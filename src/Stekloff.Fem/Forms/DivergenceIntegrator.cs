using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

internal static class DivergenceIntegrator
{
    /// <summary>∫ q div v by cell, then axis, then node of the field, then node of the multiplier.</summary>
    public static double[] Matrices(Mesh mesh, MixedElement element)
    {
        int dimension = mesh.Dimension;
        int columns = element.Multiplier.Size;
        double[] rule = element.Rule.Weights;
        int entries = element.Field.Size * columns;
        var multipliers = PointTable.Of(
            Array.ConvertAll(element.Rule.Points, point => element.Multiplier.Values(point))
        );
        double[][] reference = Arrays.Of(dimension, _ => new double[entries]);
        for (int a = 0; a < dimension; a++)
            PointTable
                .Of(Array.ConvertAll(element.Derivatives, derivatives => derivatives[a]))
                .AddProducts(rule, multipliers, reference[a], columns);

        var map = new CellMap(mesh, element.Geometry);
        PointTable[] slopes = Arrays.Of(dimension, _ => new PointTable(rule.Length, element.Field.Size));
        double[] matrices = new double[checked(mesh.CellCount * dimension * entries)];
        double[] weights = new double[rule.Length];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            map.MoveTo(cell);
            for (int q = 0; q < rule.Length && map.IsCurved; q++)
            {
                map.Evaluate(q);
                weights[q] = map.Measure * rule[q];
                for (int axis = 0; axis < dimension; axis++)
                    slopes[axis].SetSlopes(q, element.Derivatives[q], map.Gradients, axis);
            }
            for (int axis = 0; axis < dimension; axis++)
            {
                Span<double> matrix = matrices.AsSpan((cell * dimension + axis) * entries, entries);
                if (map.IsCurved)
                    slopes[axis].AddProducts(weights, multipliers, matrix, columns);
                for (int a = 0; a < dimension && !map.IsCurved; a++)
                    Spans.AddScaled(matrix, map.Measure * map.Gradients[3 * a + axis], reference[a]);
            }
        }
        return matrices;
    }
}
