namespace Stekloff.Fem;

internal static class Rounding
{
    /// <summary>
    /// How far a coordinate may be off, as a share of its size: a few units in a double's last place. It matters for a
    /// small mesh far from the origin.
    /// </summary>
    public const double OfCoordinate = 1e-15;
}
