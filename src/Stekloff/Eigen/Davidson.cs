using Stekloff.Algebra;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Converges eigenpairs from good guesses with no exact solve, by a block Davidson method. Each step adds the
/// preconditioned residuals to its <see cref="IIterates"/>, and takes from them the Ritz pairs that continue the
/// guesses. Collective throughout.
/// </summary>
internal sealed class Davidson(Job job, Pencil pencil, IPreconditioner preconditioner)
{
    /// <summary>
    /// The usual step leaves less than a third of an eigenvalue's error. An iteration that takes this many steps to
    /// gain a digit has stalled, as it does amid the boundary's shortest waves.
    /// </summary>
    private const int MostStepsToADigit = 12;

    /// <summary>At a shift that several share, if moving it costs only about two steps.</summary>
    private const int SharedStepsToADigit = 5;

    /// <summary>
    /// Relative to the nearer to zero. A neighbour further off does not slow an eigenvalue's convergence.
    /// </summary>
    private const double HelpingDistance = 0.7;

    /// <summary>
    /// Between eigenvalues that share a shift above gradients. A step removes a function's gradients in the ratio of
    /// its eigenvalue to the shift.
    /// </summary>
    private const double MostRatio = 3;

    /// <summary>In units. Nearer to the gradients, a preconditioner would magnify them too much.</summary>
    private const double LeastShift = 0.3;

    /// <summary>
    /// Which guesses to converge together. A far neighbour goes alone, since it would wander among the eigenvalues
    /// around it while the wanted ones took their many steps.
    /// </summary>
    public List<List<int>> Groups(Complex[] values, IReadOnlyList<double> allowed)
    {
        double least = allowed.Min();
        double[] reaches = Array.ConvertAll(values, value => HelpingDistance * pencil.Scale(value));
        bool AreNear(int i, int j) =>
            allowed[i] == least && allowed[j] == least
                ? Tracker.ShareAShift(pencil, values[i], values[j])
                : (values[i] - values[j]).Magnitude < Math.Min(reaches[i], reaches[j]);
        return Indices.Clusters(values.Length, (i, j) => AreNear(i, j) && ShedGradientsAlike(values[i], values[j]));
    }

    /// <summary>The eigenpairs that continue some guesses which can share a shift, or null if it finds none.</summary>
    /// <param name="allowedFor">See <see cref="AllowedErrors.Update"/>.</param>
    public Eigenpairs? Converge(Eigenpairs guesses, Func<Complex[], double[]> allowedFor)
    {
        using Phase phase = job.Begin("multigrid", guesses.Functions.Space.Unknowns);
        if (StillZero(guesses, allowedFor) is Eigenpairs zeros)
            return zeros;

        using IIterates search = pencil.IsStronglyIndefinite
            ? new AndersonMixing(pencil, guesses.Functions)
            : new SearchSpace(pencil, guesses.Functions);
        using Block rightSides = pencil.Mass.Apply(guesses.Functions);

        // One shift usually serves all. An eigenvalue that stalls beside others which are left out then gets its own.
        Complex[] served = guesses.Values;
        List<int> stalled = [];
        while (true)
        {
            Complex shift = ShiftFor(served);
            bool isHasty = stalled.Count == 0 && guesses.Count > 1 && !preconditioner.IsDearToMove;
            int patience = isHasty ? SharedStepsToADigit : MostStepsToADigit;
            bool isReady = preconditioner.TryMoveTo(pencil.IsComplex ? shift : shift.Real);
            if (!isReady || Iterate(search, rightSides, allowedFor, patience) is not double[] excesses)
                break;
            int worst = Array.IndexOf(excesses, excesses.Max());
            if (excesses[worst] <= 1)
                return search.TryExtract() ? Finish(search, guesses) : null;
            if (guesses.Count == 1 || stalled.Contains(worst))
                break;
            stalled.Add(worst);
            search.ForgetPreconditioner();
            served = [search.Values[worst]];
        }
        if (job.Solvers.Insists)
            LinearSolvers.WarnOfFailure(job, guesses.Functions.Space);
        return null;
    }

    /// <summary>
    /// A void's field has no curl, and usually keeps none on a finer space. Its Ritz value is then its whole error, and
    /// it needs no preconditioner. Null for any other guesses.
    /// </summary>
    private Eigenpairs? StillZero(Eigenpairs guesses, Func<Complex[], double[]> allowedFor)
    {
        if (!pencil.HasGradientsAtZero || !Array.TrueForAll(guesses.Values, pencil.IsZero))
            return null;
        using Eigenpairs? pairs = RayleighRitz.Of(pencil, guesses.Functions);
        if (pairs is null || !Array.TrueForAll(pairs.Values, pencil.IsZero))
            return null;
        double allowed = pencil.Unit * allowedFor(pairs.Values).Min();
        return pairs.Values.All(value => value.Magnitude <= allowed)
            ? Tracker.Align(pencil, pairs, guesses.Functions)
            : null;
    }

    private bool ShedGradientsAlike(Complex one, Complex other) =>
        !pencil.HasGradientsAtZero
        || (pencil.IsZero(one) && pencil.IsZero(other))
        || Math.Max(one.Real, other.Real) < MostRatio * Math.Min(one.Real, other.Real);

    /// <summary>A shift on the other side of the gradients than an eigenvalue would make them grow.</summary>
    private Complex ShiftFor(Complex[] values)
    {
        Complex shift = Continuation.ShiftAmid(pencil, values);
        if (!pencil.HasGradientsAtZero)
            return shift;
        return Array.TrueForAll(values, pencil.IsZero)
            ? -pencil.Unit
            : Math.Max(shift.Real, LeastShift * pencil.Unit);
    }

    /// <summary>
    /// Takes steps until all have converged, or one has stalled. Gives each error over what is allowed, or null if the
    /// Ritz pairs have lost their way.
    /// </summary>
    /// <param name="rightSides">B times the guesses.</param>
    /// <param name="patience">The most steps to gain a digit.</param>
    private double[]? Iterate(IIterates search, Block rightSides, Func<Complex[], double[]> allowedFor, int patience)
    {
        using Block responses = preconditioner.Apply(rightSides);
        Dense inverse = rightSides.Dot(responses).Inverse();
        double lastDigit = double.PositiveInfinity;
        for (int steps = 0; search.TryExtract(); steps++)
        {
            // Olsen's correction. Near an eigenvalue, the solutions would hold little but the guesses themselves.
            using Block residuals = search.Residuals();
            Block corrections = preconditioner.Apply(residuals);
            corrections.Add(responses, -1 * inverse * rightSides.Dot(corrections));

            double[] errors = search.Add(corrections, residuals);
            double[] allowed = allowedFor(search.Values);
            double[] excesses = Arrays.Of(errors.Length, j => errors[j] / allowed[j] / pencil.Scale(search.Values[j]));
            if (!Array.TrueForAll(excesses, double.IsFinite))
                break;

            if (excesses.Max() < lastDigit / 10)
                (lastDigit, steps) = (excesses.Max(), 0);
            if (excesses.Max() <= 1 || steps == patience)
                return excesses;
        }
        return null;
    }

    private Eigenpairs? Finish(IIterates search, Eigenpairs guesses)
    {
        using Block functions = search.Functions();
        using Eigenpairs? pairs = RayleighRitz.Of(pencil, functions);
        return pairs is null ? null : Tracker.Align(pencil, pairs, guesses.Functions);
    }
}
