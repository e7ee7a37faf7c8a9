namespace Stekloff.Adaptivity;

/// <summary>
/// Dörfler's marking, from one reduction of a histogram. Indicators within 2% of each other share a bin and so a fate,
/// which keeps rounding, and with it the number of ranks, from choosing between cells that are equal by symmetry.
/// </summary>
internal static class Marking
{
    private const int BinsPerOctave = 32;

    /// <summary>Down to indicators that are lost in the rounding of the total.</summary>
    private const int Bins = 48 * BinsPerOctave;

    /// <summary>Keeps equal shares of the total off the edges of the bins.</summary>
    private const double BinOffset = 0.37;

    /// <summary>A sum this near its goal has met it, however the ranks added it up.</summary>
    private const double Rounding = 1e-6;

    /// <summary>The cells with the largest indicators that together hold a fraction of their sum. Collective.</summary>
    public static bool[] Largest(Comm comm, ReadOnlySpan<double> indicators, double fraction)
    {
        double total = comm.Sum(Spans.Sum(indicators));
        int[] binOfCell = new int[indicators.Length];
        double[] bins = new double[Bins];
        for (int cell = 0; cell < binOfCell.Length; cell++)
        {
            binOfCell[cell] =
                indicators[cell] > 0
                    ? (int)Math.Min(Bins - 1, BinOffset + BinsPerOctave * Math.Log2(total / indicators[cell]))
                    : Bins - 1;
            bins[binOfCell[cell]] += indicators[cell];
        }
        bins = comm.Sum(bins);
        int last = 0;
        for (double held = bins[0]; held < (1 - Rounding) * fraction * total && last < Bins - 1;)
            held += bins[++last];
        return Array.ConvertAll(binOfCell, bin => bin <= last);
    }
}
