using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Problems;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>What local corrections add to the projected forms.</summary>
/// <param name="Iterations">Of the slowest solve.</param>
internal sealed record LocalGain(Dense A, Dense B, int Iterations);

/// <summary>The source problems of the local scheme, each on its own region and its own group of ranks.</summary>
/// <param name="pairs">Those that drive the source problems, on the coarse level or on the mesoscopic one.</param>
/// <param name="mesoscopic">The solutions on the mesoscopic level.</param>
/// <param name="source">The form of the source problems.</param>
internal sealed class LocalCorrections(MethodRun run, Eigenpairs pairs, Block mesoscopic, Form source, double tolerance)
{
    /// <summary>Collective over all ranks.</summary>
    public (LocalGain Gain, RegionReport[] Reports) Solve(List<Region> regions)
    {
        Comm all = run.Coarse.Space.Comm;
        int[][] ranks = Region.AssignRanks([.. regions.Select(region => region.Size)], all.Size);
        Parcel[] parcels = Arrays.Of(regions.Count, r => Deliver(regions[r], ranks[r]));

        // Only a group's first rank fills these in, so sums over all ranks give them to everyone.
        var a = new Dense(pairs.Count, pairs.Count);
        var b = new Dense(pairs.Count, pairs.Count);
        double[] unknowns = new double[regions.Count];
        double[] starts = new double[regions.Count];
        double[] ends = new double[regions.Count];
        int iterations = 0;
        int[] mine = Indices.Where(regions.Count, r => ranks[r].Contains(all.Rank));
        using (Comm group = all.Split(ranks[mine[0]][0]))
        {
            foreach (int r in mine)
            {
                double start = run.Job.Seconds;
                try
                {
                    (LocalGain gain, long size) = Correct(group, parcels[r]);
                    if (!group.IsRoot)
                        continue;
                    a += gain.A;
                    b += gain.B;
                    iterations = Math.Max(iterations, gain.Iterations);
                    unknowns[r] = size;
                    starts[r] = start;
                    ends[r] = run.Job.Seconds;
                }
                catch (UntrustedException error)
                {
                    // The other groups know nothing of it, and will wait for this one.
                    run.Job.Doubt($"Region {r + 1} was not corrected. {error.Message}");
                }
            }
        }

        unknowns = all.Sum(unknowns);
        starts = all.Sum(starts);
        ends = all.Sum(ends);
        RegionReport Report(int r) =>
            new(regions[r].Centre, regions[r].HalfWidth, (long)unknowns[r], ranks[r], starts[r], ends[r]);
        return (
            new LocalGain(a.SumOver(all), b.SumOver(all), (int)all.Max(iterations)),
            Arrays.Of(regions.Count, Report)
        );
    }

    /// <summary>Deals a region's coarse cells evenly to its ranks, with the values of both sets of functions.</summary>
    private Parcel Deliver(Region region, int[] ranks)
    {
        DistributedMesh mesh = run.Coarse.Space.Mesh;
        int RankOf(int place) => ranks[(region.Before + place) * ranks.Length / region.Size];
        return Parcel.Deliver(mesh, region.Cells, RankOf, pairs.Functions.ByCellOf(mesh), mesoscopic.ByCellOf(mesh));
    }

    /// <summary>One region's gain, and its unknowns. Collective over its group.</summary>
    private (LocalGain Gain, long Unknowns) Correct(Comm group, Parcel parcel)
    {
        Problem problem = run.Problem;
        Space coarse = run.Coarse.Space;
        var bottom = new Level(
            coarse.On(DistributedMesh.FromParts(group, parcel.Cells).WithCutBoundary(), coarse.Element.Order)
        );
        (Level middle, Level fine) = Refine(bottom);
        Space driverSpace = pairs.Functions.Space == coarse ? bottom.Space : middle.Space;
        using Block drivers = parcel.ToBlock(0, driverSpace, pairs.Count, problem.IsComplex);
        using Block before = parcel.ToBlock(1, middle.Space, pairs.Count, problem.IsComplex);

        // What the mesoscopic functions leave of their source problem on the finer mesh.
        Block Residuals()
        {
            using Block start = fine.Prolong(drivers);
            using Block step = fine.Prolong(before);
            Block residuals = problem.DefectShare(start, pairs.Values);
            step.Add(start, -1);
            source.Times(-1).AddAction(step, residuals);
            residuals.SumOverRanks();
            return residuals;
        }
        using ILevelSolver solver = LinearSolvers.OnLevels(run.Job, bottom, problem.Definite!);
        using Block after = solver.Solve(fine, source, Residuals, tolerance);
        using (Block prolonged = fine.Prolong(before))
            after.Add(prolonged);

        Dense Gain(Form form) => form.Project(after) - form.Project(before);
        return (new LocalGain(Gain(problem.Operator), Gain(problem.Mass), solver.Iterations), fine.Space.Unknowns);
    }

    private (Level Mesoscopic, Level Fine) Refine(Level bottom)
    {
        using Phase phase = run.Job.Begin("refine");
        Level middle = bottom;
        for (int level = 1; level <= run.Levels.Refinements; level++)
            middle = middle.Refine(run.Levels.PartsAt(level));
        Level fine = middle;
        for (int level = 1; level <= run.Settings.LocalRefinements; level++)
            fine = fine.Refine();
        return (middle, fine);
    }
}
