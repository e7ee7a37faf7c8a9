using Stekloff.Fem.Meshes;

namespace Stekloff.Adaptivity;

/// <summary>
/// The points or edges of the input mesh near which eigenfunctions behave like r^α, and each one's α.
/// </summary>
internal sealed class SingularSet
{
    /// <summary>Stands for a smooth point.</summary>
    public const double None = double.PositiveInfinity;

    /// <summary>Bisection puts its new points on a singular edge to within this share of their coordinates.</summary>
    private const double Rounding = 1e-14;

    private readonly SingularEdge[] _edges;
    private readonly double[] _exponents;
    private readonly SegmentTree _tree;
    private readonly double _longest;

    public SingularSet(Mesh input, AdaptivePencil problem)
    {
        _edges = [.. problem.SingularEdgesOf(input).OrderBy(problem.Exponent)];
        _exponents = Array.ConvertAll(_edges, edge => problem.Exponent(edge));
        double[][] segments = Array.ConvertAll(_edges, edge =>
            edge.Ends(input.Curvature?.StraightCoordinates ?? input.Coordinates, input.Dimension)
        );
        _tree = new SegmentTree(segments, input.Dimension);
        foreach (double[] ends in segments)
            _longest = Math.Max(
                _longest,
                Spans.Distance(ends.AsSpan(0, input.Dimension), ends.AsSpan(input.Dimension))
            );
    }

    public int Count => _edges.Length;

    public double LeastExponent => Count > 0 ? _exponents[0] : None;

    /// <summary>The singularity at a vertex of the straight mesh.</summary>
    /// <returns>
    /// Its α, and its share of a sharp corner's energy, which is small where the boundary barely turns.
    /// </returns>
    public (double Exponent, double Strength) At(ReadOnlySpan<double> point)
    {
        int found = _tree.FirstThrough(point, Rounding * (Math.Sqrt(Spans.Dot(point, point)) + _longest));
        return found < 0
            ? (None, 0)
            : (_exponents[found], _edges[found].IsStrong ? 1 : Math.Min(1, Math.Pow(_edges[found].Turn, 2)));
    }
}
