using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Adaptivity;

/// <summary>
/// Layers run along whatever a cell's singular vertices span. That must be one point or one singular edge, so cells
/// that reach from one such edge to another are cut first.
/// </summary>
internal static class EdgeSeparation
{
    /// <summary>Collective.</summary>
    public static void Separate(this DistributedBisection bisection, SingularSet edges)
    {
        Bisection cells = bisection.Local;
        List<bool> known = [];
        bool IsSingular(int vertex)
        {
            while (known.Count <= vertex)
                known.Add(edges.Contains(cells.Point(known.Count)));
            return known[vertex];
        }
        bool IsAlong(int from, int to) =>
            edges.Contains(Arrays.Of(3, axis => (cells.Point(from)[axis] + cells.Point(to)[axis]) / 2));
        bool HasSingularFace(int cell)
        {
            int[] singular = Array.FindAll(cells.Cell(cell).ToArray(), IsSingular);
            bool Closes(int a, int b) => Array.Exists(singular, c => c > b && IsAlong(a, c) && IsAlong(b, c));
            return Array.Exists(singular, a => Array.Exists(singular, b => b > a && IsAlong(a, b) && Closes(a, b)));
        }

        bool hasCut = true;
        while (hasCut)
            hasCut = bisection.Cut(HasSingularFace);
        cells.CutEdges((from, to) => IsSingular(from) && IsSingular(to) && !IsAlong(from, to));
    }
}
