using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Schemes 1 and 2 of Bi, Zhang and Yang, "Two-grid discretizations and a local finite element scheme for a
/// non-selfadjoint Stekloff eigenvalue problem". The pencil is symmetric, so each dual function is a conjugate and
/// needs no solve of its own. Collective throughout.
/// </summary>
/// <param name="isDefinite">Scheme 2, whose source problems have the definite form. Scheme 1's have A.</param>
internal sealed class TwoGrid(bool isDefinite) : Method
{
    public override MethodTraits Traits { get; } =
        new(isDefinite ? "two-grid-definite" : "two-grid") { UsesMultigrid = true };

    public override double Bytes(Sizes sizes) => sizes.MultigridBytes(sizes.FineCells, isDefinite);

    /// <summary>
    /// The scheme as printed. The program runs its steps from <c>GuardedTwoGrid</c>, with checks between them.
    /// </summary>
    public override Outcome Solve(MethodRun run) => Finish(run, SolveCoarse(run));

    /// <summary>Step 1: the eigenproblem on the coarse mesh.</summary>
    public TwoGridStart SolveCoarse(MethodRun run)
    {
        Followed coarse = CoarseEigenproblem.Solve(run);
        Form source = isDefinite
            ? run.Problem.Definite!
            : SourceProblems.RegularOperator(run.Job, coarse.Spectrum, coarse.Space);
        SourceProblems sources = run.Own(new SourceProblems(run.Job, run.Problem, run.Coarse));
        return new TwoGridStart(coarse, coarse.Pairs, coarse.Selection, source, sources);
    }

    /// <summary>Step 2: a source problem on a finer level for each coarse pair. The run owns their solutions.</summary>
    public static FineSolution SolveSources(MethodRun run, TwoGridStart start, Level level)
    {
        start.Sources.Solver.Iterations = 0;
        Block functions = run.Own(start.Sources.Correct(level, start.Source, start.Pairs, start.Tolerance));
        using Phase phase = run.Job.Begin("project", level.Space.Unknowns);
        using (Block below = level.Parent!.Prolong(start.Pairs.Functions))
            level.FromParent.AddProlonged(below, functions);
        return FineSolution.Of(run, functions, start.Sources.Solver.Iterations);
    }

    /// <summary>Step 3: the generalised Rayleigh quotients, recorded as a stage.</summary>
    public static Outcome TakeQuotients(MethodRun run, TwoGridStart start, FineSolution fine, string stage)
    {
        (Complex[] values, Dense vectors) = RayleighRitz.Quotients(run.Problem, start.Pairs.Values, fine.A, fine.B);
        int[] wanted = start.Selection.Wanted(values);
        Space space = fine.Functions.Space;
        run.Journal.Record(stage, space, values.At(wanted), fine.Iterations);
        return Outcome.From(start.Coarse, space, values, wanted, () => fine.Functions.Times(vectors)) with
        {
            Sketches = () => start.Pairs.Functions.Times(vectors),
        };
    }

    /// <summary>Steps 2 and 3 on the finest level.</summary>
    public static Outcome Finish(MethodRun run, TwoGridStart start) =>
        TakeQuotients(run, start, SolveSources(run, start, run.Levels.Finest), "fine");
}

/// <summary>What step 1 leaves to the others.</summary>
/// <param name="Pairs">Those that drive the source problems.</param>
/// <param name="Selection">Counts from the first of them.</param>
/// <param name="Source">The form of the source problems.</param>
internal sealed record TwoGridStart(
    Followed Coarse,
    Eigenpairs Pairs,
    Selection Selection,
    Form Source,
    SourceProblems Sources
)
{
    /// <summary>
    /// For the source problems. The quotient is not stationary in their solutions, so it is tighter than elsewhere.
    /// </summary>
    public double Tolerance { get; init; } = 2e-5;
}

/// <summary>The functions of step 2, with A and B projected on them.</summary>
internal sealed record FineSolution(Block Functions, Dense A, Dense B, int Iterations)
{
    /// <summary>Collective.</summary>
    public static FineSolution Of(MethodRun run, Block functions, int iterations)
    {
        using Phase phase = run.Job.Begin("project", functions.Space.Unknowns);
        return new(functions, run.Problem.Operator.Project(functions), run.Problem.Mass.Project(functions), iterations);
    }
}
