namespace Stekloff.Adaptivity;

/// <summary>How waves behave in one region.</summary>
/// <param name="Wavenumber">The largest there: radians, or decay lengths, in a unit of length.</param>
/// <param name="IsDamped">
/// Whether they die out within about a wavelength, so that only its surface needs resolving.
/// </param>
internal sealed record Medium(double Wavenumber, bool IsDamped)
{
    public static Medium Still { get; } = new(0, false);
}
