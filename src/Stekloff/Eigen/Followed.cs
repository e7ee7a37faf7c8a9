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
    /// <summary>
    /// Of how far it is behind. A neighbour only has to show that it stays there, and it is slow to converge beside the
    /// eigenvalues that are left out.
    /// </summary>
    private const double NeighbourError = 0.02;

    public Space Space => Pairs.Functions.Space;

    /// <summary>Counts from the first of the pairs.</summary>
    public Selection Selection => Asked with { Skip = Skip };

    /// <summary>The columns of the wanted pairs, in order.</summary>
    public int[] Wanted => Selection.Wanted(Pairs.Values);

    public Complex[] WantedValues => Pairs.Values.At(Wanted);

    /// <summary>Whether it has as many neighbours as are worth following.</summary>
    public bool IsCrowded =>
        Established.Count(value => Asked.Key(value) < Surroundings.Frontier)
        >= Selection.Needed + Selection.FewNeighbours;

    /// <summary>The same pairs, which it still owns.</summary>
    public Spectrum Spectrum => new(Pairs, Selection, Surroundings);

    public static Followed Of(Selection asked, Spectrum spectrum) =>
        new(asked, spectrum.Pairs, spectrum.Selection.Skip, spectrum.Pairs.Values, spectrum.Surroundings);

    /// <summary>Pairs that keep their columns from here on.</summary>
    public static Followed AsBranches(Selection asked, Eigenpairs pairs) =>
        new(asked with { Skip = 0, KeepsColumns = true }, pairs, 0, pairs.Values, Surroundings.OfBranches);

    public static Followed Find(Job job, Space space, Selection asked) =>
        CoarseSearch.Find(job, space, asked, Eigensolver.LeastError) ?? Of(asked, Eigensolver.Solve(job, space, asked));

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
    /// <param name="error">What an iteration may leave in the wanted eigenvalues, relatively.</param>
    public Followed Continue(Job job, Block guesses, double error = Eigensolver.LeastError)
    {
        Space space = guesses.Space;
        Complex[]? iterated;
        using (guesses)
        {
            if (Iterate(job, guesses, error, out iterated) is Followed next)
                return next;
            if (iterated is null)
                return ContinueExactly(job, guesses, error);
        }
        return CoarseSearch.Find(job, space, Asked, error, Travel(iterated), iterated)
            ?? Of(Asked, Eigensolver.Solve(job, space, Asked));
    }

    /// <summary>
    /// The successors by iteration alone. Null if that gives none, or if others may have passed them.
    /// </summary>
    /// <param name="values">The wanted eigenvalues that it gave, if any.</param>
    public Followed? Iterate(Job job, Block guesses, double error, out Complex[]? values)
    {
        AllowedErrors allowed = Asked.KeepsColumns
            ? AllowedErrors.OfBranches(Asked.Pencil, Pairs.Values, Asked.Count, error)
            : new AllowedErrors(Pairs.Values, latest => ErrorsAllowed(latest, error));
        using var eigensolver = Eigensolver.On(job, Asked.Pencil, guesses.Space, isWarm: true);
        Eigenpairs? pairs = eigensolver.Iterate(new Eigenpairs(Pairs.Values, guesses), allowed);
        values = pairs is null ? null : InOrder(pairs.Values);
        if (pairs is not null && KeepTheirPlaces(values!))
        {
            Followed next = this with { Pairs = pairs };
            if (allowed.StillHold)
                return next;

            // A neighbour has become wanted, and needs its digits too.
            using (next)
                return next.Iterate(job, pairs.Functions, error, out values);
        }
        pairs?.Dispose();
        return null;
    }

    /// <summary>How far, relatively, the wanted eigenvalues have moved since their places were established.</summary>
    /// <param name="wanted">What they have become, in order.</param>
    public double Travel(Complex[] wanted) =>
        Tracker.Travel(Asked, InOrder(Established), wanted, InOrder(Established)[^1]);

    /// <summary>Whether no eigenvalue that was left out can have passed the wanted ones.</summary>
    /// <param name="wanted">What they have become, in order.</param>
    public bool KeepTheirPlaces(Complex[] wanted) =>
        Tracker.FirstOvertaken(Asked, Surroundings, InOrder(Established), wanted, Tracker.CautiousTravel) < 0;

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

    private Followed ContinueExactly(Job job, Block guesses, double error)
    {
        using var eigensolver = Eigensolver.On(job, Asked.Pencil, guesses.Space, isWarm: true);
        Eigenpairs? pairs = eigensolver.ContinueExactly(new Eigenpairs(Pairs.Values, guesses), Math.Sqrt(error));
        if (pairs is not null && KeepTheirPlaces(InOrder(pairs.Values)))
            return this with { Pairs = pairs };
        if (pairs is not null && error > Eigensolver.LeastError)
        {
            // A search locks the pairs that it is given, so they need all their digits.
            using Eigenpairs rough = pairs;
            pairs = eigensolver.ContinueExactly(rough);
        }
        using (pairs)
            return Of(Asked, eigensolver.Find(Asked, known: pairs));
    }

    private Complex[] InOrder(Complex[] values) => values.At(Selection.Wanted(values));

    private double[] ErrorsAllowed(Complex[] values, double error)
    {
        double[] keys = Array.ConvertAll(InOrder(values), Asked.Key);
        return Array.ConvertAll(values, value =>
        {
            double behind = keys.Min(key => Math.Abs(Asked.Key(value) - key)) / Asked.KeyScale(value);
            return behind > Tracker.Mixing ? Math.Max(error, NeighbourError * Math.Min(1, behind)) : error;
        });
    }
}
