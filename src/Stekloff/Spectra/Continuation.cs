using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>
/// Converges eigenpairs from good guesses, such as those of the last mesh or of a neighbouring case. Eigenvalues near each
/// other share one factorisation, and one block Arnoldi process that starts from their guesses. Collective throughout.
/// </summary>
internal sealed class Continuation : IDisposable
{
    private const int MostBlocks = 25;
    private readonly Problem _problem;
    private readonly Factorisation _factor;
    private readonly Condensation? _condensation;
    private readonly Survey _survey;

    /// <summary>The guesses on the factorisation's space.</summary>
    private readonly Block _starts;

    private Continuation(Problem problem, Factorisation factor, Condensation? condensation, Complex shift, Eigenpairs guesses)
    {
        (_problem, _factor, _condensation, Guesses) = (problem, factor, condensation, guesses);
        _starts = condensation?.Skeleton.Restrict(guesses.Functions) ?? guesses.Functions;
        _survey = new Survey(problem, new Trace(_starts.Space, problem.Mass), factor, shift, _starts);
    }

    public Eigenpairs Guesses { get; }

    /// <summary>The sightings most like the guesses, one for each.</summary>
    public Sighting[] Continuing { get; private set; } = [];

    /// <summary>The eigenpairs that continue the guesses, in their order, or null if they were too poor.</summary>
    /// <param name="tolerance">On the functions. The eigenvalues get its square.</param>
    public static Eigenpairs? Converge(Job job, Problem problem, Eigenpairs guesses, double tolerance = 2e-7) =>
        ForEachGroup(job, problem, guesses, group => group.Converged(tolerance));

    /// <summary>Joins what <paramref name="finish"/> makes of each group, or gives null if it does so for any.</summary>
    public static Eigenpairs? ForEachGroup(Job job, Problem problem, Eigenpairs guesses, Func<Continuation, Eigenpairs?> finish)
    {
        Distribution.Space space = guesses.Functions.Space;
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        Complex[] values = guesses.Values;
        bool AreNear(int i, int j) =>
            (values[i] - values[j]).Magnitude < problem.Reach + 0.7 * Math.Min(values[i].Magnitude, values[j].Magnitude);

        List<List<int>> groups = Sorting.Clusters(values.Length, AreNear);
        var parts = new List<Eigenpairs>();
        foreach (List<int> members in groups)
        {
            using Eigenpairs group = guesses.Pick([.. members]);
            Complex shift = ShiftAmid(problem, group.Values);
            Condensation? condensation = problem.Mass.HasVolumeTerms ? null : Condensation.Of(job, space, problem.Shifted(shift));
            Factorisation? factor = condensation?.Factor ?? PetscAssembly.Factorise(job, space, problem.Shifted(shift));
            using Continuation? continuation = factor is null ? null : new Continuation(problem, factor, condensation, shift, group);
            if (continuation is null || finish(continuation) is not Eigenpairs pairs)
                break;
            parts.Add(pairs);
        }
        using Eigenpairs? all = parts.Count == groups.Count ? Eigenpairs.Join(parts) : null;
        parts.ForEach(part => part.Dispose());
        List<int> places = [.. groups.SelectMany(members => members)];
        return all?.Pick(Array.ConvertAll(Spans.Sequence(values.Length), places.IndexOf));
    }

    /// <summary>The largest among the continuing sightings.</summary>
    public double Residual => Continuing.Max(sighting => sighting.Residual);

    /// <summary>Adds blocks until a test passes. False if it never does, or the guesses have no clear successors.</summary>
    public bool Grow(Func<bool> suffices)
    {
        for (int blocks = 0; blocks < MostBlocks; blocks++)
        {
            _survey.Grow(_survey.Size + 1);
            double[] likeness = _survey.Likeness(_starts, _survey.Sightings);
            if (likeness.Length < Guesses.Count)
                return false;
            int[] chosen = Sorting.By(likeness.Length, j => -likeness[j])[..Guesses.Count];
            Continuing = Spans.Rows(_survey.Sightings, 1, chosen);
            if (_survey.IsComplete || suffices())
                return likeness[chosen[^1]] > 0.6;
        }
        return false;
    }

    /// <summary>The successors of the guesses, with all the digits that their functions hold, or null.</summary>
    public Eigenpairs? Converged(double tolerance)
    {
        if (!Grow(() => Residual < tolerance))
            return null;
        using Block functions = Whole(_survey.Functions(Continuing));
        using Eigenpairs? pairs = RayleighRitz.Of(_factor.Petsc, _problem, functions);
        return pairs?.AlignedWith(_problem, Guesses.Functions);
    }

    /// <summary>For each guess, the solution of the system shifted by its own value.</summary>
    public Block ShiftedSolutions() => Whole(_survey.ShiftedSolutions(_starts, Guesses.Values));

    public void Dispose()
    {
        _survey.Dispose();
        if (_condensation is not null)
            _starts.Dispose();
        (_condensation as IDisposable ?? _factor).Dispose();
    }

    /// <summary>Takes over the block.</summary>
    private Block Whole(Block solutions)
    {
        if (_condensation is null)
            return solutions;
        using (solutions)
            return _condensation.Extend(solutions);
    }

    /// <summary>Near the middle, but not so near any eigenvalue that it drowns the others.</summary>
    private static Complex ShiftAmid(Problem problem, Complex[] values)
    {
        Complex middle = values.Aggregate(Complex.Zero, (sum, value) => sum + value) / values.Length;
        double step = 0.0137 * problem.Scale(middle);
        while (Array.Exists(values, value => (value - middle).Magnitude < 0.6 * step))
            middle -= step;
        return middle;
    }
}
