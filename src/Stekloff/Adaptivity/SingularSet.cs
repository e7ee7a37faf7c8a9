using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Adaptivity;

/// <summary>
/// The points or edges of the input mesh near which eigenfunctions behave like r^α, and each one's α.
/// </summary>
internal sealed class SingularSet
{
    /// <summary>Stands for a smooth point.</summary>
    public const double None = double.PositiveInfinity;

    /// <summary>A singularity with a smaller α is graded towards from the start, and in a solid by layers.</summary>
    public const double StrongExponent = 0.9;

    /// <summary>Bisection puts its new points on a singular edge to within this share of their coordinates.</summary>
    private const double Rounding = 1e-14;

    private readonly Feature[] _features;
    private readonly SegmentTree _tree;
    private readonly double _longest;

    private SingularSet(IEnumerable<Feature> features, int dimension)
    {
        _features = [.. features.OrderBy(feature => feature.Exponent)];
        _tree = new SegmentTree(Array.ConvertAll(_features, feature => feature.Ends), dimension);
        foreach (double[] ends in _features.Select(feature => feature.Ends))
            _longest = Math.Max(_longest, Spans.Distance(ends.AsSpan(0, dimension), ends.AsSpan(dimension)));
    }

    public int Count => _features.Length;

    public double LeastExponent => Count > 0 ? _features[0].Exponent : None;

    /// <summary>The strong edges, if the mesh is to be cut into layers along them.</summary>
    public SingularSet? Layered { get; private init; }

    /// <summary>Collective.</summary>
    /// <param name="mayLayer">False where the spaces must be of the plainest kind.</param>
    public static SingularSet Of(DistributedInput input, AdaptivePencil problem, bool mayLayer)
    {
        Feature FeatureOf(SingularEdge edge) =>
            new(edge.Ends, problem.Exponent(edge), edge.IsStrong ? 1 : Math.Min(1, Math.Pow(edge.Turn, 2)));
        List<Feature> features = problem.SingularEdgesOf(input).ConvertAll(FeatureOf);
        List<Feature> strong = features.FindAll(feature => feature.Exponent < StrongExponent);
        bool layers = mayLayer && problem.AllowsLayers && strong.Count > 0;
        return new SingularSet(features, input.Dimension)
        {
            Layered = layers ? new SingularSet(strong, input.Dimension) : null,
        };
    }

    /// <summary>The singularity at a vertex of the straight mesh.</summary>
    /// <returns>
    /// Its α, and its share of a sharp corner's energy, which is small where the boundary barely turns.
    /// </returns>
    public (double Exponent, double Strength) At(ReadOnlySpan<double> point)
    {
        int found = _tree.FirstThrough(point, Rounding * (Math.Sqrt(Spans.Dot(point, point)) + _longest));
        return found < 0 ? (None, 0) : (_features[found].Exponent, _features[found].Strength);
    }

    public bool Contains(ReadOnlySpan<double> point) => At(point).Exponent < None;

    /// <param name="Ends">The coordinates of one end, then of the other. A point has the same twice.</param>
    private sealed record Feature(double[] Ends, double Exponent, double Strength);
}
