using Stekloff.Solvers;

namespace Stekloff.Eigen;

/// <summary>
/// The eigenvalues that lie amid the wanted ones in the plane, however far behind them in the order. An order by
/// absorption skips such eigenvalues. Each that is left out costs <see cref="AndersonMixing"/> several steps, since it
/// keeps no search space that could learn them, so they are cheaper to converge alongside.
/// </summary>
internal static class Companions
{
    /// <summary>Each is one more column in every step. The first modes of a plain body have about a dozen.</summary>
    private const int Most = MemoryModel.CompanionsFollowed;

    /// <summary>Relatively. One that lies further outside the wanted ones hardly slows them.</summary>
    private const double Nearness = 0.15;

    /// <summary>Adds them to the found modes, once the wanted ones are known. Collective.</summary>
    public static void Find(Slices slices, FoundModes found, Selection selection)
    {
        foreach (Box box in Boxes(selection, found.Values))
        {
            if (found.Remaining > 0)
                slices.Converge(selection.Pencil.Beside(box.Centre), Most);
        }
    }

    /// <summary>Their numbers among some values, nearest first.</summary>
    /// <param name="kept">Those that are followed in any case, which count towards the limit if not wanted.</param>
    public static int[] Among(Selection selection, Complex[] values, int[] kept)
    {
        List<Box> boxes = Boxes(selection, values);
        double Distance(int j) => boxes.Min(box => box.DistanceTo(values[j])) / selection.Pencil.Scale(values[j]);
        return
        [
            .. Indices
                .SortedBy(values.Length, Distance)
                .Where(j => !kept.Contains(j) && Distance(j) < Nearness)
                .Take(Most + selection.Needed - kept.Length),
        ];
    }

    /// <summary>One around each group of wanted eigenvalues that converge together.</summary>
    private static List<Box> Boxes(Selection selection, Complex[] values)
    {
        Complex[] wanted = values.At(selection.Wanted(values));
        return Tracker.SharingAShift(selection.Pencil, wanted).ConvertAll(group => Box.Around(wanted.At([.. group])));
    }

    private sealed record Box(Complex Low, Complex High)
    {
        public Complex Centre => (Low + High) / 2;

        public static Box Around(Complex[] values) =>
            new(
                new Complex(values.Min(value => value.Real), values.Min(value => value.Imaginary)),
                new Complex(values.Max(value => value.Real), values.Max(value => value.Imaginary))
            );

        public double DistanceTo(Complex value)
        {
            var nearest = new Complex(
                Math.Clamp(value.Real, Low.Real, High.Real),
                Math.Clamp(value.Imaginary, Low.Imaginary, High.Imaginary)
            );
            return (value - nearest).Magnitude;
        }
    }
}
