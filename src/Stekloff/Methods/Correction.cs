using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Methods.Parts;
using Stekloff.Output.Checkpoints;

namespace Stekloff.Methods;

/// <summary>
/// Zhang, Bi and Yang, "A multigrid correction scheme for a new Steklov eigenvalue problem in inverse scattering",
/// Algorithm 4.1; and Zhao, Yang and Bi, "A multilevel correction scheme for the Steklov eigenvalue problem", Algorithm
/// 7.
/// </summary>
internal static class Correction
{
    public static Outcome Multigrid(MethodRun run) =>
        Solve(run, (sources, _) => WithForm(sources, run.Problem.Definite));

    public static Outcome Multilevel(MethodRun run) => Solve(run, (sources, coarse) =>
        {
            if (run.Settings.Shift == "none")
                return WithForm(sources, SourceProblems.RegularOperator(run.Job, coarse, run.Coarse.Space));
            return (level, pairs, branches, tolerance) =>
            {
                Complex[] first = [.. branches.All.Select(branch => branch.History[0])];

                // Near a pole the first correction is mostly a coarse function, and the detail that matters a small
                // part of it.
                tolerance = level.Parent == run.Coarse ? 1e-9 : tolerance;
                return sources.CorrectShifted(
                    level,
                    pairs,
                    run.Settings.Shift == "fixed" ? first : pairs.Values,
                    first,
                    tolerance
                );
            };
        });

    public static SourceStep WithForm(SourceProblems sources, Form form) =>
        (level, pairs, _, tolerance) => sources.Correct(level, form, pairs, tolerance);

    /// <summary>Takes a sequence to the finest level, and estimates its errors.</summary>
    /// <param name="saves">Whether the sequence is all that a resumed run would need.</param>
    public static Outcome Finish(MethodRun run, CorrectionSequence sequence, SourceProblems sources, bool saves = false)
    {
        void Record() =>
            run.Record(
                $"level {sequence.Depth}",
                sequence.Level.Space,
                sequence.Branches.Values.At(sequence.Branches.Wanted),
                sources.Solver.Iterations
            );
        if (saves && run.Resume() is Checkpoint checkpoint)
            sequence.Restore(checkpoint);
        else if (sequence.Depth > 0)
            Record();
        while (sequence.Depth < run.Refinements)
        {
            sources.Solver.Iterations = 0;
            sequence.Step();
            Record();
            if (saves && sequence.Depth < run.Refinements)
                sequence.Save();
        }
        sequence.CheckCoarseMesh();
        Branches branches = sequence.Branches;
        return new Outcome(
            sequence.Level.Space,
            branches.Values,
            branches.Wanted,
            sequence.Functions,
            branches.ErrorEstimates()
        )
        {
            Sketches = sequence.CoarseParts,
        };
    }

    private static Outcome Solve(MethodRun run, Func<SourceProblems, Spectrum, SourceStep> chooseSource)
    {
        Spectrum coarse = run.SolveDirectly("coarse", run.Coarse);
        SourceProblems sources = run.Own(new SourceProblems(run.Job, run.Problem, run.Coarse));
        return Finish(
            run,
            run.Own(new CorrectionSequence(run, coarse, chooseSource(sources, coarse))),
            sources,
            saves: true
        );
    }
}
