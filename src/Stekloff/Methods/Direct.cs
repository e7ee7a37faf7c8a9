using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>The eigenproblem itself on the finest mesh, by shift-and-invert.</summary>
internal sealed class Direct : Method
{
    /// <summary>
    /// Establishing the order takes two or three factorisations. Past this many unknowns that is done one level down,
    /// where they cost a tenth as much, and again on the finest level only if the eigenvalues move far.
    /// </summary>
    private const double LargeMesh = 100_000;

    /// <summary>A level whose cells are wider by more than this gives poor guesses.</summary>
    private const int MostPartsFromBelow = 3;

    public override MethodTraits Traits { get; } = new("direct") { NeedsDefiniteForm = false, WalkingCost = 0.6 };

    public override MethodSettings Complete(MethodSettings given) => WithLevels(given, usualRefinements: 0);

    public override Outcome Solve(MethodRun run)
    {
        Followed pairs = run.Own(run.Start?.Pairs ?? Find(run));
        run.Journal.Record("direct", pairs.Space, pairs.WantedValues);
        return Outcome.Of(pairs);
    }

    private static Followed Find(MethodRun run)
    {
        Selection asked = run.Selection.ToFollow();
        bool startsBelow =
            run.Levels.Refinements > 0
            && run.Levels.PartsAt(run.Levels.Refinements) <= MostPartsFromBelow
            && run.Sizes.FineUnknowns > LargeMesh
            && asked.Needed <= Slices.MostForSlepc;

        // Step 1: the finest mesh.
        Level fine = run.Levels.LeapToFinest(keepsLastStep: startsBelow);

        // Steps 2 to 4: its eigenpairs, by a search there or on the level below.
        if (!startsBelow)
            return Followed.Find(run.Job, fine.Space, asked);
        using Followed below = Followed.Find(run.Job, fine.Parent!.Space, asked);
        return below.Continue(run.Job, fine.Prolong(below.Pairs.Functions));
    }
}
