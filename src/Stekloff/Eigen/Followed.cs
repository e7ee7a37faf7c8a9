using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// The wanted eigenpairs and their neighbours, carried from one space or case to the next. Collective throughout.
/// </summary>
/// <param name="Skip">How many of the pairs come before the wanted ones.</param>
/// <param name="Established">The pairs' values when their places in the whole spectrum were last established.</param>
/// <param name="Surroundings">What was known of the other eigenvalues then.</param>
internal sealed record Followed(
    Selection Asked,
    Eigenpairs Pairs,
    int Skip,
    Complex[] Established,
    Surroundings Surroundings
) : IDisposable
{
    public Space Space => Pairs.Functions.Space;

    /// <summary>Counts from the first of the pairs.</summary>
    public Selection Selection => Asked with { Skip = Skip };

    /// <summary>The columns of the wanted pairs, in order.</summary>
    public int[] Wanted => Selection.Wanted(Pairs.Values);

    public Complex[] WantedValues => Pairs.Values.At(Wanted);

    /// <summary>The same pairs, which it still owns.</summary>
    public Spectrum Spectrum => new(Pairs, Selection, Surroundings);

    public static Followed Of(Selection asked, Spectrum spectrum) =>
        new(asked, spectrum.Pairs, spectrum.Selection.Skip, spectrum.Pairs.Values, spectrum.Surroundings);

    /// <summary>Pairs that keep their columns from here on.</summary>
    public static Followed AsBranches(Selection asked, Eigenpairs pairs) =>
        new(asked with { Skip = 0, KeepsColumns = true }, pairs, 0, pairs.Values, Surroundings.OfBranches);

    public static Followed Find(Job job, Space space, Selection asked) =>
        Of(asked, Eigensolver.Solve(job, space, asked));

    /// <summary>Establishes the places of pairs that have converged already, and disposes them.</summary>
    public static Followed Establish(Job job, Selection asked, Eigenpairs pairs)
    {
        using var eigensolver = Eigensolver.On(job, asked.Pencil, pairs.Functions.Space);
        using (pairs)
            return Of(asked, eigensolver.Find(asked, known: pairs));
    }

    /// <summary>
    /// The successors on the space of the guesses, which stand for these functions. Their places are established afresh
    /// if another eigenvalue may have passed them. Takes over the block.
    /// </summary>
    public Followed Continue(Job job, Block guesses)
    {
        using var eigensolver = Eigensolver.On(job, Asked.Pencil, guesses.Space, isWarm: true);
        Eigenpairs? pairs;
        using (guesses)
            pairs = eigensolver.Continue(new Eigenpairs(Pairs.Values, guesses));
        if (pairs is not null && KeepTheirPlaces(pairs.Values))
            return this with { Pairs = pairs };
        using (pairs)
            return Of(Asked, eigensolver.Find(Asked, known: pairs));
    }

    /// <summary>
    /// How far each wanted eigenvalue is from its counterpart. A tie in the order may have gone the other way.
    /// </summary>
    public double[] DistancesTo(Complex[] wanted, Complex[] all) => Distances(Asked, WantedValues, wanted, all);

    /// <summary>The same for any wanted eigenvalues.</summary>
    public static double[] Distances(Selection selection, Complex[] values, Complex[] wanted, Complex[] all) =>
        Arrays.Of(values.Length, j =>
            Math.Max(
                all.Min(other => (other - values[j]).Magnitude),
                Math.Abs(selection.Key(wanted[j]) - selection.Key(values[j]))
            )
        );

    public void Dispose() => Pairs.Dispose();

    private bool KeepTheirPlaces(Complex[] values)
    {
        Complex[] InOrder(Complex[] all) => all.At(Selection.Wanted(all));
        return Tracker.FirstOvertaken(
                Asked,
                Surroundings,
                InOrder(Established),
                InOrder(values),
                Tracker.CautiousTravel
            ) < 0;
    }
}
