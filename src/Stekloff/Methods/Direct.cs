using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>The eigenproblem itself on the finest mesh, by shift-and-invert.</summary>
internal static class Direct
{
    /// <summary>
    /// Establishing the order takes two or three factorisations. Past this many unknowns that is done one level down,
    /// where they cost a tenth as much, and again on the finest level only if the eigenvalues move far.
    /// </summary>
    private const double LargeMesh = 100_000;

    public static Outcome Solve(MethodRun run)
    {
        Followed pairs = run.Own(run.Start?.Pairs ?? Find(run));
        run.Leave(pairs);
        run.Record("direct", pairs.Space, pairs.WantedValues);
        return new Outcome(pairs);
    }

    private static Followed Find(MethodRun run)
    {
        Selection asked = run.Selection with { MostNeighbours = 12 };
        bool startsBelow =
            run.Refinements > 0
            && run.PartsAt(run.Refinements) <= 3
            && run.Case.Forecast.Unknowns > LargeMesh
            && asked.Needed <= Slices.MostForSlepc;
        Level fine = run.Leap(endsWithOneLevel: startsBelow);
        if (!startsBelow)
            return Followed.Find(run.Job, fine.Space, asked);
        using Followed below = Followed.Find(run.Job, fine.Parent!.Space, asked);
        return below.Continue(run.Job, fine.Prolong(below.Pairs.Functions));
    }
}
