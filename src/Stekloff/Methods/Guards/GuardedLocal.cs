using Stekloff.Eigen;
using Stekloff.Methods.Parts;

namespace Stekloff.Methods.Guards;

/// <summary>The local scheme on a guarded two-grid scheme. It doubts corrections that make matters worse.</summary>
internal sealed class GuardedLocal(LocalParallel scheme) : Guard(scheme)
{
    /// <summary>
    /// Local corrections that move an eigenvalue this many times as far as the global refinement did are suspect.
    /// </summary>
    private const double MostOverGlobal = 2;

    /// <summary>In the pencil's units. Smaller moves come from the solves' tolerances.</summary>
    private const double LeastMove = 1e-8;

    public override Outcome Solve(MethodRun run)
    {
        List<Region> regions = LocalParallel.FindRegions(run);
        var trial = TwoGridTrial.Run(run, LocalParallel.BaseOf(run).SolveCoarse(run));
        TwoGridStart start = trial.Start;
        FineSolution middle;
        if (trial.Replacement is CorrectionSequence replacement)
        {
            // Its eigenpairs drive the local problems, and are their own mesoscopic solutions.
            Eigenpairs pairs = run.Own(new Eigenpairs(replacement.Branches.Values, replacement.Functions()));
            start = start with { Pairs = pairs, Selection = replacement.Branches.Selection };
            middle = FineSolution.Of(run, pairs.Functions, iterations: 0);
        }
        else
        {
            middle = TwoGrid.SolveSources(run, start, run.Levels.Finest);
        }

        Outcome outcome = LocalParallel.Finish(run, regions, start, middle);
        if (regions.Count > 0)
            DoubtResonance(run);
        return outcome with { Completeness = trial.Completeness };
    }

    /// <summary>A region that resonates at this wavenumber magnifies errors instead of removing them.</summary>
    private static void DoubtResonance(MethodRun run)
    {
        static double Move(Stage from, Stage to) =>
            from.Values.Zip(to.Values, (first, second) => (first - second).Magnitude).Max();
        IReadOnlyList<Stage> stages = run.Journal.Stages;
        double global = Move(stages[0], stages[^2]);
        double local = Move(stages[^2], stages[^1]);
        if (local > MostOverGlobal * global + LeastMove * run.Problem.Unit)
        {
            run.Job.Doubt(
                "The local corrections moved the eigenvalues further than the global refinement did. "
                    + "Change halfWidth, or set method.base to two-grid-definite."
            );
        }
    }
}
