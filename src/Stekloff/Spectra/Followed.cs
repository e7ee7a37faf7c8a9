using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>The wanted eigenpairs and their neighbours, carried from one space or case to the next. Collective throughout.</summary>
/// <param name="Skip">How many of the pairs come before the wanted ones.</param>
/// <param name="Surveyed">The values when their places in the whole spectrum were last established.</param>
internal sealed record Followed(Selection Asked, Eigenpairs Pairs, int Skip, Complex[] Surveyed) : IDisposable
{
    /// <summary>Eigenvalues that were left out are over twice this far behind, so none can have passed one that moved less.</summary>
    private const double MostTravel = 0.02;

    public Space Space => Pairs.Functions.Space;

    public Problem Problem => Asked.Problem;

    /// <summary>The columns of the wanted pairs, in order.</summary>
    public int[] Wanted => (Asked with { Skip = Skip }).Wanted(Pairs.Values);

    public Complex[] WantedValues => Spans.Rows(Pairs.Values, 1, Wanted);

    public static Followed Find(Job job, Space space, Selection asked)
    {
        using Spectrum spectrum = Eigensolver.Solve(job, space, asked);
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        Eigenpairs pairs = RayleighRitz.Of(job.Petsc, asked.Problem, spectrum.Pairs.Functions)
            ?? spectrum.Pairs.Normalised(job.Petsc, asked.Problem);
        return new Followed(asked, pairs, spectrum.Selection.Skip, pairs.Values);
    }

    /// <summary>The successors on the space of the guesses, which stand for these functions. Takes over the block.</summary>
    public Followed Continue(Job job, Block guesses)
    {
        Space space = guesses.Space;
        Eigenpairs? pairs;
        using (guesses)
            pairs = Continuation.Converge(job, Problem, new Eigenpairs(Pairs.Values, guesses));
        if (pairs is not null && (Asked.KeepsColumns || KeepTheirPlaces(pairs.Values)))
            return this with { Pairs = pairs };
        pairs?.Dispose();
        return Find(job, space, Asked);
    }

    /// <summary>How far each wanted eigenvalue is from its counterpart. A tie in the order may have gone the other way.</summary>
    public double[] DistancesTo(Complex[] wanted, Complex[] all) =>
        [
            .. WantedValues.Select(
                (value, j) => Math.Max(all.Min(other => (other - value).Magnitude), Math.Abs(Asked.Key(wanted[j]) - Asked.Key(value)))
            ),
        ];

    public void Dispose() => Pairs.Dispose();

    private bool KeepTheirPlaces(Complex[] values)
    {
        (int[] now, int[] then) = (Asked.Order(values), Asked.Order(Surveyed));
        return Array.TrueForAll(Spans.Sequence(values.Length), j =>
            Math.Abs(Asked.Key(values[now[j]]) - Asked.Key(Surveyed[then[j]]))
            <= MostTravel * Asked.KeyScale(values[now[j]]) + 1e-12 * Problem.Unit
        );
    }
}
