using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>A random start that no eigenvector can hide from.</summary>
internal static class WhiteNoise
{
    /// <summary>
    /// A unit vector's squared overlap with the start is a sum of four squares of about unit size. It is below this
    /// about once in a hundred million.
    /// </summary>
    public const double LeastOverlap = 1e-4;

    /// <summary>Real vectors of noise: one narrow panel, which costs no more to solve for than one.</summary>
    private const int Lanes = 4;

    /// <summary>Collective.</summary>
    public static Block On(Trace trace) => trace.Noise(trace.IsComplex ? Lanes / 2 : Lanes);
}
