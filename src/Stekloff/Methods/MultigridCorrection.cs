using Stekloff.Eigen;
using Stekloff.Methods.Parts;

namespace Stekloff.Methods;

/// <summary>
/// Algorithm 4.1 of Zhang, Bi and Yang, "A multigrid correction scheme for a new Steklov eigenvalue problem in inverse
/// scattering".
/// </summary>
internal sealed class MultigridCorrection : CorrectionMethod
{
    public override MethodTraits Traits { get; } = new("multigrid-correction") { UsesMultigrid = true };

    public override double Bytes(Sizes sizes) => sizes.MultigridBytes(sizes.FineCells, isDefinite: true);

    public override CorrectionSequence Correct(MethodRun run)
    {
        // Step 1: the nested spaces are the run's levels.
        // Step 2: the eigenproblem on the coarsest.
        Followed coarse = CoarseEigenproblem.Solve(run);

        // Step 3: one correction step on each finer level. Its source problems have the definite form.
        SourceProblems sources = run.Own(new SourceProblems(run.Job, run.Problem, run.Coarse));
        var sequence = CorrectionSequence.Start(run, coarse, sources, run.Problem.Definite!);
        sequence.StepToFinest(usesCheckpoints: true);
        return sequence;
    }
}
