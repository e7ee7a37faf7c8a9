namespace Stekloff.Studies;

/// <summary>
/// The eigenvalues that a fit computes: those nearest a centre, and enough to reach past all measured ones.
/// </summary>
/// <param name="Reach">The distance from the centre that they should cover.</param>
/// <param name="MostCount">The count at which to give up on that.</param>
internal sealed record ModelWindow(Complex Centre, double Reach, int Count, int MostCount)
{
    /// <summary>
    /// The reach exceeds the furthest measurement by this factor, since the start's eigenvalues lie elsewhere.
    /// </summary>
    private const double ReachMargin = 1.1;

    /// <summary>Beyond the measured ones at first, for those that a measurement has missed.</summary>
    private const int SpareEigenvalues = 3;

    /// <summary>
    /// For each measurement, and in addition. With more, some eigenvalue lies near any value by chance.
    /// </summary>
    private const int MostPerMeasurement = 3;
    private const int MostSpare = 60;

    /// <summary>On the count that Weyl's law predicts, and the most that it may grow at once.</summary>
    private const double CountMargin = 1.05;
    private const double MostGrowth = 3;

    public bool IsFull => Count >= MostCount;

    /// <param name="unit">The size of the gaps between the first eigenvalues.</param>
    public static ModelWindow Around(Complex[] measured, double unit, int leastCount)
    {
        // The few eigenvalues to the right move the most, as they near their poles.
        double left = measured.Min(value => value.Real);
        double right = measured.Max(value => value.Real);
        right += Math.Max(0, right) + 2 * unit;
        double height = (measured.Min(value => value.Imaginary) + measured.Max(value => value.Imaginary)) / 2;
        var centre = new Complex((left + right) / 2, height);
        return new ModelWindow(
            centre,
            Reach: ReachMargin * measured.Max(value => (value - centre).Magnitude) + unit / 2,
            Count: Math.Max(leastCount, measured.Length + SpareEigenvalues),
            MostCount: Math.Min(Limits.Eigenvalues, MostPerMeasurement * measured.Length + MostSpare)
        );
    }

    /// <summary>With the count that should cover the reach, given how far the present one does.</summary>
    public ModelWindow Filling(double reached, int dimension)
    {
        double growth = Math.Min(MostGrowth, CountMargin * Math.Pow(Reach / reached, dimension - 1));
        return this with { Count = (int)Math.Min(MostCount, Count * growth + 2) };
    }
}
