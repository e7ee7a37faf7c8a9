using Stekloff.Problems.Coefficients;

namespace Stekloff.Adaptivity;

/// <summary>How waves behave in one region.</summary>
/// <param name="Wavenumber">The largest there: radians, or decay lengths, in a unit of length.</param>
/// <param name="IsDamped">
/// Whether they die out within about a wavelength, so that only its surface needs resolving.
/// </param>
internal sealed record Medium(double Wavenumber, bool IsDamped)
{
    /// <summary>Decay over wavenumber. At this, a wave keeps a fifth of its height after one wavelength.</summary>
    private const double LeastDamping = 0.25;

    public static Medium Still { get; } = new(0, false);

    /// <summary>Where the coefficient of ∫u v is a real factor times values in a range.</summary>
    public static Medium Of(ValueRange range, double factor)
    {
        if (range.Largest == 0)
            return Still;
        double angleFromWaves = factor < 0 ? range.LeastAngle : Math.PI - range.MostAngle;
        double damping = Math.Sqrt(range.Least / range.Largest) * Math.Sin(angleFromWaves / 2);
        return new Medium(Math.Sqrt(Math.Abs(factor) * range.Largest), damping > LeastDamping);
    }
}
