using Stekloff.Eigen;
using Stekloff.Methods.Parts;

namespace Stekloff.Methods;

/// <summary>
/// Algorithm 7 of Zhao, Yang and Bi, "A multilevel correction scheme for the Steklov eigenvalue problem".
/// </summary>
internal sealed class MultilevelCorrection : CorrectionMethod
{
    /// <summary>
    /// Near a pole the first correction is mostly a coarse function, and the detail that matters a small part of it.
    /// </summary>
    private const double FirstLevelTolerance = 1e-9;

    public override MethodTraits Traits { get; } = new("multilevel-correction") { UsesMultigrid = true };

    public override MethodSettings Complete(MethodSettings given) =>
        base.Complete(given) with
        {
            Shift = given.Shift ?? "updated",
        };

    public override double Bytes(Sizes sizes) => sizes.MultigridBytes(sizes.FineCells, isDefinite: false);

    public override CorrectionSequence Correct(MethodRun run)
    {
        // Step 1: the nested spaces are the run's levels.
        // Step 2: the eigenproblem on the coarsest.
        Followed coarse = CoarseEigenproblem.Solve(run);

        // Step 3: one correction step on each finer level. Its source problems are a step of inverse iteration.
        SourceProblems sources = run.Own(new SourceProblems(run.Job, run.Problem, run.Coarse));
        CorrectionSequence sequence =
            run.Settings.Shift == "none"
                ? CorrectionSequence.Start(
                    run,
                    coarse,
                    sources,
                    SourceProblems.RegularOperator(run.Job, coarse.Spectrum, coarse.Space)
                )
                : CorrectionSequence.Start(run, coarse, sources, ShiftedStep(run, sources));
        sequence.StepToFinest(usesCheckpoints: true);
        return sequence;
    }

    /// <summary>Shifts by the last level's eigenvalues, or by the coarse ones if the shift is fixed.</summary>
    private static SourceStep ShiftedStep(MethodRun run, SourceProblems sources) =>
        (level, pairs, branches, tolerance) =>
        {
            Complex[] coarse = [.. branches.All.Select(branch => branch.History[0])];
            Complex[] shifts = run.Settings.Shift == "fixed" ? coarse : pairs.Values;
            return sources.CorrectShifted(
                level,
                pairs,
                shifts,
                coarse,
                level.Parent == run.Coarse ? FirstLevelTolerance : tolerance
            );
        };
}
