using Stekloff.Fem.Meshes;
using Stekloff.Problems;

namespace Stekloff.Adaptivity;

/// <summary>The points or edges of the input mesh near which eigenfunctions behave like r^α, and each one's α.</summary>
internal sealed class SingularSet
{
    /// <summary>Stands for a smooth point.</summary>
    public const double None = double.PositiveInfinity;

    private readonly Hinge[] _hinges;
    private readonly double[] _exponents;
    private readonly SegmentTree _tree;
    private readonly double _longest;

    public SingularSet(Mesh input, Problem problem)
    {
        _hinges = [.. problem.HingesOf(input).OrderBy(problem.Exponent)];
        _exponents = Array.ConvertAll(_hinges, hinge => problem.Exponent(hinge));
        double[][] segments = Array.ConvertAll(_hinges, hinge =>
            hinge.Ends(input.Curvature?.StraightCoordinates ?? input.Coordinates, input.Dimension)
        );
        _tree = new SegmentTree(segments, input.Dimension);
        foreach (double[] ends in segments)
            _longest = Math.Max(_longest, Spans.Distance(ends.AsSpan(0, input.Dimension), ends.AsSpan(input.Dimension)));
    }

    public int Count => _hinges.Length;

    public double LeastExponent => Count > 0 ? _exponents[0] : None;

    /// <summary>The singularity at a vertex of the straight mesh.</summary>
    /// <returns>Its α, and its share of a sharp corner's energy, which is small where the boundary barely turns.</returns>
    public (double Exponent, double Strength) At(ReadOnlySpan<double> point)
    {
        int found = _tree.FirstThrough(point, 1e-14 * (Math.Sqrt(Spans.Dot(point, point)) + _longest));
        return found < 0 ? (None, 0) : (_exponents[found], _hinges[found].IsStrong ? 1 : Math.Min(1, Math.Pow(_hinges[found].Turn, 2)));
    }
}
