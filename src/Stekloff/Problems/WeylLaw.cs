namespace Stekloff.Problems;

/// <summary>
/// Far along the spectrum, the real part of eigenvalue number k tends to a factor times a power of k.
/// </summary>
internal sealed record WeylLaw(double Factor, double Power)
{
    /// <summary>Fewer eigenvalues show no trend.</summary>
    public const int LeastCount = 12;

    /// <summary>For waves that fill a measure, and whose eigenvalues are a power of their wavenumber.</summary>
    /// <param name="dimension">Of what they fill.</param>
    public static WeylLaw OfWaves(int dimension, double measure, int power)
    {
        // Each wave takes (2π)^d of the measure times the volume of the ball of wave vectors.
        double unitBall = dimension switch
        {
            1 => 2,
            2 => Math.PI,
            _ => 4 * Math.PI / 3,
        };
        double wavenumber = Math.Tau / Math.Pow(unitBall * measure, 1.0 / dimension);
        return new WeylLaw(Math.Pow(wavenumber, power), (double)power / dimension);
    }
}
