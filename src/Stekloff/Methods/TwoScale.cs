using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Scheme 1 of Yang, Jiang, Zhang, Wang and Bi, "A two-scale discretization scheme for mixed variational formulation of
/// eigenvalue problems". Eigenvalues near each other share one solver for their shifted systems. Collective throughout.
/// </summary>
internal sealed class TwoScale : Method
{
    /// <summary>
    /// The coarse functions' errors reach the quotients unsquared, so they need more digits than usual.
    /// </summary>
    public const double CoarseTolerance = 1e-11;

    /// <summary>On the Krylov space that the shifted systems share. The quotients get about its square.</summary>
    private const double FineTolerance = 1e-4;

    public override MethodTraits Traits { get; } =
        new("two-scale") { NeedsDefiniteForm = false, UsesOwnIteration = true };

    /// <summary>
    /// The scheme as printed. The program runs its steps from <c>GuardedTwoScale</c>, with checks between them.
    /// </summary>
    public override Outcome Solve(MethodRun run)
    {
        // Step 1: the eigenproblem on the coarse mesh.
        Followed coarse = CoarseEigenproblem.Solve(run, CoarseTolerance);

        // Steps 2 and 3 on the fine mesh, for each group of near eigenvalues.
        Level fine = run.Levels.LeapToFinest();
        using var eigensolver = Eigensolver.On(run.Job, run.Problem, fine.Space, isWarm: true);
        Outcome outcome = SolveFine(run, coarse, fine, eigensolver, group => Quotients(run.Problem, group))
            ?? throw new UntrustedException("The coarse eigenfunctions are unlike any fine ones. Raise mesh.cells.");
        run.Journal.Record("fine", fine.Space, outcome.Values);
        return outcome;
    }

    /// <summary>Joins what <paramref name="solveGroup"/> makes of each group. Null if it gives null for any.</summary>
    public static Outcome? SolveFine(
        MethodRun run,
        Followed coarse,
        Level fine,
        Eigensolver eigensolver,
        Func<Continuation, Eigenpairs?> solveGroup
    )
    {
        using var guesses = new Eigenpairs(coarse.Pairs.Values, fine.Prolong(coarse.Pairs.Functions));
        if (eigensolver.ForEachGroup(guesses, solveGroup) is not Eigenpairs pairs)
            return null;
        return Outcome.From(
            coarse,
            fine.Space,
            pairs.Values,
            coarse.Selection.Wanted(pairs.Values),
            run.Own(pairs).Functions.Copy
        );
    }

    /// <summary>Null if the group's coarse functions are unlike any fine ones.</summary>
    public static Eigenpairs? Quotients(Problem problem, Continuation group)
    {
        // Step 2: (A − μ B) u = B u₀ for each coarse pair (μ, u₀).
        if (!group.Grow(FineTolerance))
            return null;
        using Block solutions = group.ShiftedSolutions();
        double[] norms = solutions.Norms();
        solutions.Scale(j => 1 / norms[j]);

        // Step 3: the Rayleigh quotients.
        Dense a = problem.Operator.Project(solutions);
        Dense b = problem.Mass.Project(solutions);
        (Complex[] values, Dense vectors) = RayleighRitz.Quotients(problem, group.Guesses.Values, a, b);
        return new Eigenpairs(values, solutions.Times(vectors));
    }
}
