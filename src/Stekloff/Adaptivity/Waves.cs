using Stekloff.Problems;

namespace Stekloff.Adaptivity;

/// <summary>What it takes to resolve a wave.</summary>
internal static class Waves
{
    /// <summary>Past this many wavelengths across, the waves set the cost of a solve, and not the body's shape.</summary>
    public const double Many = 6;

    /// <summary>The wavelength, or 2π decay lengths, in the densest material.</summary>
    public static double Length(Problem problem) => Math.Tau / Math.Sqrt(problem.PotentialBound);

    /// <summary>Along the diagonal of the body's bounding box.</summary>
    public static double Across(Problem problem) => problem.Size / Length(problem);

    /// <summary>
    /// The radians along a cell of a line that leave a wave's eigenvalue with a relative error. That error
    /// is (p! / (2p)!)² (kh)^2p / (4p + 2), as in Ainsworth, "Discrete dispersion relation for hp-version finite element
    /// approximation at high wave number".
    /// </summary>
    public static double PhaseAcrossCell(int order, double error)
    {
        double ratio = 1;
        for (int k = order + 1; k <= 2 * order; k++)
            ratio *= k;
        return Math.Pow((4 * order + 2) * error * ratio * ratio, 0.5 / order);
    }
}
