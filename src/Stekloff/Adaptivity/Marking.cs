namespace Stekloff.Adaptivity;

/// <summary>
/// Dörfler's marking, from one reduction of a histogram. Indicators within 2% of each other share a bin and so a fate,
/// which keeps rounding, and with it the number of ranks, from choosing between cells that are equal by symmetry.
/// </summary>
internal static class Marking
{
    private const int BinsPerOctave = 32;
    private const int Bins = 48 * BinsPerOctave;

    /// <summary>The cells with the largest indicators that together hold a fraction of their sum. Collective.</summary>
    public static bool[] Largest(Comm comm, ReadOnlySpan<double> indicators, double fraction)
    {
        double total = comm.Sum(Spans.Sum(indicators));
        int[] binOfCell = new int[indicators.Length];
        double[] bins = new double[Bins];
        for (int cell = 0; cell < binOfCell.Length; cell++)
        {
            // The offset keeps equal shares of the total off the edges of the bins.
            binOfCell[cell] =
                indicators[cell] > 0
                    ? (int)Math.Min(Bins - 1, 0.37 + BinsPerOctave * Math.Log2(total / indicators[cell]))
                    : Bins - 1;
            bins[binOfCell[cell]] += indicators[cell];
        }
        bins = comm.Sum(bins);
        int last = 0;
        for (double held = bins[0]; held < (1 - 1e-6) * fraction * total && last < Bins - 1;)
            held += bins[++last];
        return Array.ConvertAll(binOfCell, bin => bin <= last);
    }
}
