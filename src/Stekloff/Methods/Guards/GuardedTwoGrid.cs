using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>A two-grid scheme that gives way to multigrid correction where its quotients would mislead.</summary>
internal sealed class GuardedTwoGrid(TwoGrid scheme) : Guard(scheme)
{
    public override Outcome Solve(MethodRun run)
    {
        var trial = TwoGridTrial.Run(run, scheme.SolveCoarse(run));
        Outcome outcome = trial.Replacement?.ToOutcome() ?? TwoGrid.Finish(run, trial.Start);
        return outcome with { Completeness = trial.Completeness };
    }
}
