using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>The first step of every scheme on two or more levels. Collective throughout.</summary>
internal static class CoarseEigenproblem
{
    /// <summary>Solves it, unless a neighbouring case has left its solution, and records that as a stage.</summary>
    public static Followed Solve(MethodRun run, double tolerance = Eigensolver.UsualTolerance)
    {
        Space space = run.Coarse.Space;
        Followed pairs = run.Start?.Pairs
            ?? Followed.Of(run.Selection, Eigensolver.Solve(run.Job, space, run.Selection, tolerance));
        run.Journal.Record("coarse", space, pairs.WantedValues);
        return run.Own(pairs);
    }
}
