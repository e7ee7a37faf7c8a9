using Stekloff.Fem.Domains;

namespace Stekloff.Studies;

internal static class WeakScaling
{
    /// <summary>Keeps an exact power of two from being rounded down.</summary>
    private const double Rounding = 1e-9;

    /// <summary>As many as a case may ask for.</summary>
    private const int MostHalvings = 20;

    /// <summary>The settings that multiply a complete case's unknowns by about a factor.</summary>
    public static string[] Enlarge(CaseDefinition definition, int dimension, double factor)
    {
        double ratio = definition.Method.Ratio * Math.Pow(factor, 1.0 / dimension);
        string[] Subdivide(long parts) => ["method.refinements=null", $"method.subdivision={parts}"];
        if (definition.Mesh.Domain is string name)
        {
            // Halvings suit multigrid best, and the cells make up the rest.
            long parts = (long)definition.Method.Ratio << (int)(Math.Log2(factor) / dimension + Rounding);
            int step = BuiltInDomain.Named(name).CellStep;
            return
            [
                .. Subdivide(parts),
                $"mesh.cells={step * Math.Round(definition.Mesh.Cells!.Value * ratio / parts / step)}",
            ];
        }

        // A level with a large prime number of parts would be a poor one.
        IEnumerable<long> choices = Enumerable
            .Range(0, MostHalvings + 1)
            .SelectMany(halvings => new long[] { 1, 3, 5, 9 }.Select(odd => odd << halvings));
        return Subdivide(choices.MinBy(parts => Math.Abs(Math.Log(parts / ratio))));
    }
}
