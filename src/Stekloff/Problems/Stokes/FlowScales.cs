using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Problems.Stokes;

/// <summary>
/// The fine step of two-scale for Taylor–Hood Stokes, in time and memory proportional to the unknowns. Collective.
/// </summary>
internal static class FlowScales
{
    /// <summary>
    /// In units of an eigenvalue's coarse error, the room that it needs from those left out for one solve to suffice.
    /// </summary>
    private const double LeastGap = 8;

    /// <summary>In units of the coarse functions' error, how far an eigenvalue that was left out may move.</summary>
    private const double MostTravel = 3;

    /// <summary>The coarse error above which the iteration is slower than a factorisation of moderate fill.</summary>
    private const double SlowError = 0.02;

    private const int MostWidenings = 2;

    /// <summary>Null where the iteration fails, or the coarse mesh is too coarse to rely on one solve.</summary>
    public static Outcome? Solve(MethodRun run, Spectrum coarse, out int iterations)
    {
        for (int extra = 0, round = 0; ; round++)
        {
            List<Flow> flows = [];
            Outcome? outcome = Attempt(run, coarse, flows, out iterations, out double coarseError);
            int? crowding = outcome is null ? null : Crowding(run, coarse, outcome, coarseError);
            if (crowding == 0)
            {
                flows.ForEach(flow => run.Own(flow));
                return outcome;
            }
            flows.ForEach(flow => flow.Dispose());
            extra += 2 + (crowding ?? 0);
            if (
                crowding is null
                || round == MostWidenings
                || 4 * (run.Selection.Needed + extra) > run.Coarse.Space.Unknowns - 2 * run.Coarse.Space.Constraints
            )
                return null;
            coarse = Widened(run, extra);
        }
    }

    /// <summary>The coarse pairs with more neighbours on either side.</summary>
    private static Spectrum Widened(MethodRun run, int extra)
    {
        Selection asked = run.Selection;
        int before = Math.Min(extra, asked.Skip);
        Spectrum wide = run.Own(
            Eigensolver.Solve(
                run.Job,
                run.Coarse.Space,
                asked with
                {
                    Skip = asked.Skip - before,
                    Count = before + asked.Count + extra,
                },
                1e-11
            )
        );
        return wide with { Selection = asked with { Skip = wide.Selection.Skip + before } };
    }

    /// <param name="flows">Receives what the outcome's functions are made of.</param>
    private static Outcome? Attempt(
        MethodRun run,
        Spectrum coarse,
        List<Flow> flows,
        out int iterations,
        out double coarseError
    )
    {
        Job job = run.Job;
        Space mixed = coarse.Pairs.Functions.Space;
        Complex[] shifts = coarse.Pairs.Values;
        using Phase phase = job.Begin("refine");
        int order = mixed.Element.Order;
        int labels = run.Case.Input.Boundaries.LabelCount;
        Level velocity = new(new Space(mixed.Mesh, order, Arrays.Of(labels, _ => true)));
        Level pressure = new(new Space(mixed.Mesh, order - 1, new bool[labels]));
        List<Flow> starts =
        [
            .. Indices
                .UpTo((shifts.Length - 1) / Flow.Width + 1)
                .Select(k => Flow.Of(coarse.Pairs.Functions, k * Flow.Width, velocity.Space, pressure.Space)),
        ];
        for (int level = 1; level <= run.Refinements; level++)
        {
            velocity = velocity.Refine(run.PartsAt(level));
            pressure = velocity.Beside(pressure);
        }
        flows.AddRange(
            starts.Select(start => new Flow(velocity.Prolong(start.Velocity), pressure.Prolong(start.Pressure)))
        );
        starts.ForEach(start => start.Dispose());

        if (
            RitzPairs(run, velocity, pressure, flows, shifts, out iterations, out coarseError)
            is not
            (Complex[] values, Dense vectors)
        )
            return null;

        Space fine = mixed.On(velocity.Space.Mesh, order);
        Block Functions()
        {
            using var solutions = new Block(fine, values.Length, false);
            for (int k = 0; k < flows.Count; k++)
                flows[k].CopyTo(solutions, k * Flow.Width);
            return solutions.Times(vectors);
        }
        return new Outcome(fine, values, coarse.Selection.Wanted(values), Functions)
        {
            Sketches = () => coarse.Pairs.Functions.Times(vectors),
        };
    }

    /// <summary>Improves the flows, and gives their Ritz pairs in the order of the shifts.</summary>
    private static (Complex[], Dense)? RitzPairs(
        MethodRun run,
        Level velocity,
        Level pressure,
        List<Flow> flows,
        Complex[] shifts,
        out int iterations,
        out double coarseError
    )
    {
        Job job = run.Job;

        // What this leaves in an eigenvalue is a few per cent of the fine mesh's own error.
        double tolerance = 0.1 * Math.Pow(run.Settings.Ratio, -velocity.Space.Element.Order);
        double mostCoarseError = IsQuickToFactorise(run) ? SlowError : double.PositiveInfinity;
        using Phase assembling = job.Begin("assemble", velocity.Space.Unknowns);
        var stokes = new StokesOperator(velocity.Space, pressure.Space);
        using (var solver = new ShiftedFlows(job, velocity, pressure, stokes, flows))
        using (job.Begin("multigrid"))
        {
            bool converged = Indices.All(flows.Count, k =>
                solver.Improve(
                    flows[k],
                    k,
                    j => shifts.ElementAtOrDefault(k * Flow.Width + j),
                    tolerance,
                    mostCoarseError
                )
            );
            iterations = solver.Iterations;
            coarseError = solver.CoarseError;
            if (!converged)
                return null;
        }

        using Phase projecting = job.Begin("project");
        Dense[][] a = new Dense[flows.Count][];
        Dense[][] b = new Dense[flows.Count][];
        for (int k = 0; k < flows.Count; k++)
        {
            using Flow rightSides = stokes.Apply(flows[k]);
            using Block masses = StokesOperator.Mass.Apply(flows[k].Velocity);
            a[k] =
            [
                .. flows.Select(flow =>
                    Flow.Dot(rightSides.Velocity, flow.Velocity) + rightSides.Pressure.Dot(flow.Pressure)
                ),
            ];
            b[k] = [.. flows.Select(flow => Flow.Dot(masses, flow.Velocity))];
        }
        int count = shifts.Length;
        Dense Joined(Dense[][] parts) =>
            Dense.Of(count, count, (i, j) => parts[i / Flow.Width][j / Flow.Width][i % Flow.Width, j % Flow.Width]);
        (Complex[] values, Dense vectors) = RayleighRitz.Solve(Joined(a), Joined(b));
        int[] successors = Tracker.Successors(count, (i, j) => vectors[i, j].Magnitude / vectors.ColumnNorm(j));
        return (values.At(successors), vectors.PickColumns(successors));
    }

    private static bool IsQuickToFactorise(MethodRun run) =>
        run.Case.Forecast.Unknowns <= run.SizeLimit(run.Coarse.Space.Element.Order).Unknowns
        && (run.Coarse.Space.Element.Dimension == 2 || run.Case.Forecast.Unknowns < 60_000);

    /// <summary>
    /// How many of the eigenvalues left out are too near: one shifted solve leaves (error / gap)² of the coarse error,
    /// and they may have passed a wanted one. Null if the errors are too large to tell.
    /// </summary>
    private static int? Crowding(MethodRun run, Spectrum coarse, Outcome fine, double coarseError)
    {
        double Error(int j) => (fine.All[j] - coarse.Pairs.Values[j]).Magnitude;
        bool IsNear(Complex other, int j) =>
            (other - coarse.Pairs.Values[j]).Magnitude < LeastGap * Error(j)
            || (other - fine.All[j]).Magnitude < MostTravel * coarseError * other.Magnitude;
        return
            coarse.Surroundings.Others.Length > 0
            && Array.TrueForAll(fine.Wanted, j => Error(j) < 0.1 * run.Problem.Scale(fine.All[j]))
            ? coarse.Surroundings.Others.Count(other => Array.Exists(fine.Wanted, j => IsNear(other, j)))
            : null;
    }
}
