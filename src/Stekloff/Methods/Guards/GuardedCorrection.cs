using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>A correction scheme that doubts its result if the coarse mesh was too coarse.</summary>
internal sealed class GuardedCorrection(CorrectionMethod scheme) : Guard(scheme)
{
    public override Outcome Solve(MethodRun run)
    {
        CorrectionSequence sequence = scheme.Correct(run);
        return sequence.ToOutcome() with { Completeness = CoarseMeshCheck.Judge(run, sequence) };
    }
}
