using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Methods.Parts;
using Stekloff.Output.Results;
using Stekloff.Problems;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Scheme 3 of the paper that <see cref="TwoGrid"/> follows, with the regions corrected at the same time.
/// </summary>
internal static class LocalParallel
{
    public static Outcome Solve(MethodRun run)
    {
        Job job = run.Job;
        Comm all = run.Coarse.Space.Comm;
        List<Region> regions;
        using (job.Begin("regions"))
            regions = Region.Find(job, run.Input, run.Problem, run.Coarse.Space.Mesh, run.Settings.Regions);

        // Steps 1 and 2: a two-grid scheme up to the mesoscopic mesh.
        var scheme = new TwoGrid(run, definite: run.Settings.Base == "two-grid-definite");
        FineSolution middle = scheme.SolveOn(run.LevelAt(run.Refinements));
        Outcome uncorrected = scheme.Conclude("mesoscopic", middle, middle.A, middle.B);
        if (regions.Count == 0)
        {
            job.Warn(
                "The mesh has no singular point, so nothing was corrected locally. "
                    + "List method.regions to choose places yourself."
            );
            return uncorrected;
        }

        // Step 3: each group of ranks corrects its regions, with no message to any other group.
        using Phase phase = job.Begin("regions");
        int[][] ranks = Region.AssignRanks([.. regions.Select(region => region.Size)], all.Size);
        Parcel[] parcels =
        [
            .. regions.Select(
                (region, r) =>
                    Parcel.Deliver(
                        run.Coarse.Space.Mesh,
                        region.Cells,
                        place => ranks[r][(region.Before + place) * ranks[r].Length / region.Size],
                        scheme.Start.Functions,
                        middle.Functions
                    )
            ),
        ];
        int[] mine = Indices.Where(regions.Count, r => ranks[r].Contains(all.Rank));
        int count = scheme.Start.Count;
        Dense a = new(count, count);
        Dense b = new(count, count);
        double[] facts = new double[4 * regions.Count];
        using (Comm group = all.Split(ranks[mine[0]][0]))
        {
            foreach (int r in mine)
            {
                double start = job.Seconds;
                try
                {
                    (Dense gainA, Dense gainB, long unknowns, int iterations) = Correct(run, scheme, group, parcels[r]);
                    if (!group.IsRoot)
                        continue;
                    a = a + gainA;
                    b = b + gainB;
                    facts[4 * r] = unknowns;
                    facts[4 * r + 1] = start;
                    facts[4 * r + 2] = job.Seconds;
                    facts[4 * r + 3] = iterations;
                }
                catch (UntrustedException error)
                {
                    // The other groups know nothing of it, and will wait for this one.
                    job.Doubt($"Region {r + 1} was not corrected. {error.Message}");
                }
            }
        }

        // Step 4: the corrections have disjoint supports, so their terms in the quotient simply add up.
        facts = all.Sum(facts);
        run.Regions.AddRange(
            regions.Select(
                (region, r) =>
                    new RegionReport(
                        region.Centre,
                        region.HalfWidth,
                        (long)facts[4 * r],
                        ranks[r],
                        facts[4 * r + 1],
                        facts[4 * r + 2]
                    )
            )
        );
        Outcome corrected = scheme.Conclude(
            "local",
            middle,
            middle.A + a.SumOver(all),
            middle.B + b.SumOver(all),
            (int)facts.Where((_, i) => i % 4 == 3).Max()
        );
        CheckGain(run);
        return corrected;
    }

    /// <summary>What one region's correction adds to the projected forms. Collective over its group.</summary>
    private static (Dense A, Dense B, long Unknowns, int Iterations) Correct(
        MethodRun run,
        TwoGrid scheme,
        Comm group,
        Parcel parcel
    )
    {
        Problem problem = run.Problem;
        Level bottom = new(
            new Space(
                DistributedMesh.FromParts(group, parcel.Cells).WithCutBoundary(),
                run.Coarse.Space.Element.Order,
                problem.Dirichlet
            )
        );
        Level middle = bottom;
        Level fine;
        using (run.Job.Begin("refine"))
        {
            for (int i = 0; i < run.Refinements; i++)
                middle = middle.Refine(run.PartsAt(i + 1));
            fine = middle;
            for (int i = 0; i < run.Settings.LocalRefinements; i++)
                fine = fine.Refine();
        }

        // What the mesoscopic functions leave of their source problem on the finer mesh.
        using Block coarse = parcel.Restore(
            0,
            scheme.Replacement is null ? bottom.Space : middle.Space,
            scheme.Start.Count,
            problem.IsComplex
        );
        using Block before = parcel.Restore(1, middle.Space, scheme.Start.Count, problem.IsComplex);
        Block RightSides()
        {
            using Block start = fine.Prolong(coarse);
            using Block step = fine.Prolong(before);
            Block rightSides = problem.DefectShare(start, scheme.Start.Values);
            step.Add(start, -1);
            scheme.Source.Times(-1).AddAction(step, rightSides);
            rightSides.SumOverRanks();
            return rightSides;
        }

        using var solver = new MultigridSolver(run.Job, bottom, problem.Definite);
        using Block after = solver.Solve(fine, scheme.Source, RightSides, scheme.Tolerance);
        using (Block prolonged = fine.Prolong(before))
            after.Add(prolonged);
        return (
            problem.Operator.Project(after) - problem.Operator.Project(before),
            problem.Mass.Project(after) - problem.Mass.Project(before),
            fine.Space.Unknowns,
            solver.Iterations
        );
    }

    /// <summary>A region that resonates at this wavenumber magnifies errors instead of removing them.</summary>
    private static void CheckGain(MethodRun run)
    {
        if (run.Stages is not [var coarse, .., var middle, var local])
            return;
        double Largest(Stage from, Stage to) =>
            from.Eigenvalues.Zip(to.Eigenvalues, (first, second) => (first.Value - second.Value).Magnitude).Max();
        if (Largest(middle, local) > 2 * Largest(coarse, middle) + 1e-8 * run.Problem.Unit)
            run.Job.Doubt(
                "The local corrections moved the eigenvalues further than the global refinement did. "
                    + "Change halfWidth, or set method.base to two-grid-definite."
            );
    }
}
