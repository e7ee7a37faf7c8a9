using Stekloff.Methods.Parts;

namespace Stekloff.Methods;

/// <summary>
/// Scheme 3 of the paper that <see cref="TwoGrid"/> follows, with the regions corrected at the same time. Collective
/// throughout.
/// </summary>
internal sealed class LocalParallel : Method
{
    /// <summary>Inside each region, unless the case says otherwise.</summary>
    private const int UsualLocalRefinements = 2;

    /// <summary>
    /// Listed regions could be any part of the body. They are taken to be this much smaller than the default ones.
    /// </summary>
    private const double ListedShare = 0.05;

    public override MethodTraits Traits { get; } = new("local") { UsesMultigrid = true };

    public override MethodSettings Complete(MethodSettings given) =>
        base.Complete(given) with
        {
            Base = given.Base ?? "two-grid",
            LocalRefinements = given.LocalRefinements ?? UsualLocalRefinements,
            Regions = given.Regions,
        };

    public override double Bytes(Sizes sizes)
    {
        // A default region is half as wide as the body.
        double local = sizes.FineCells * Math.Pow(2, sizes.Dimension * (sizes.Settings.LocalRefinements!.Value - 1));
        local *= sizes.Settings.Regions is null ? 1 : ListedShare;
        return sizes.MultigridBytes(Math.Max(sizes.FineCells, local), isDefinite: false);
    }

    /// <summary>
    /// The scheme as printed. The program runs its steps from <c>GuardedLocal</c>, with checks between them.
    /// </summary>
    public override Outcome Solve(MethodRun run)
    {
        List<Region> regions = FindRegions(run);

        // Steps 1 and 2: a two-grid scheme up to the mesoscopic mesh.
        TwoGridStart start = BaseOf(run).SolveCoarse(run);
        FineSolution middle = TwoGrid.SolveSources(run, start, run.Levels.Finest);
        return Finish(run, regions, start, middle);
    }

    public static TwoGrid BaseOf(MethodRun run) => new(isDefinite: run.Settings.Base == "two-grid-definite");

    public static List<Region> FindRegions(MethodRun run)
    {
        using Phase phase = run.Job.Begin("regions");
        return Region.Find(run.Job, run.Input, run.Problem, run.Coarse.Space.Mesh, run.Settings.Regions);
    }

    /// <summary>Steps 3 and 4.</summary>
    public static Outcome Finish(MethodRun run, List<Region> regions, TwoGridStart start, FineSolution middle)
    {
        Outcome uncorrected = TwoGrid.TakeQuotients(run, start, middle, "mesoscopic");
        if (regions.Count == 0)
        {
            run.Job.Warn(
                "The mesh has no singular point, so nothing was corrected locally. "
                    + "List method.regions to choose places yourself."
            );
            return uncorrected;
        }

        // Step 3: each group of ranks solves its regions' source problems, with no message to any other group.
        using Phase phase = run.Job.Begin("regions");
        var corrections = new LocalCorrections(run, start.Pairs, middle.Functions, start.Source, start.Tolerance);
        (LocalGain gain, RegionReport[] reports) = corrections.Solve(regions);

        // Step 4: the corrections have disjoint supports, so their terms in the quotient simply add up.
        var corrected = new FineSolution(middle.Functions, middle.A + gain.A, middle.B + gain.B, gain.Iterations);
        return TwoGrid.TakeQuotients(run, start, corrected, "local") with { Regions = reports };
    }
}
