using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Output.Checkpoints;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Algorithm 5.1 of Zhang, Bi and Yang, "The adaptive finite element method for the Steklov eigenvalue problem in
/// inverse scattering".
/// </summary>
internal static class Adaptive
{
    public static Outcome Solve(MethodRun run)
    {
        Job job = run.Job;
        MethodSettings settings = run.Settings;
        int order = run.Coarse.Space.Element.Order;
        SizeLimit limit = run.SizeLimit(order);
        double[] factors = run.Start?.Factors ?? Arrays.Of(run.Selection.Count, _ => 1.0);
        Outcome Keep(Outcome outcome)
        {
            run.Leave(run.Own(outcome.Followed!), factors);
            return outcome;
        }

        // Steps 1 to 3: the eigenproblem on the first mesh.
        Checkpoint? resumed = run.Resume();
        List<Step> history = resumed?.State.ReadList(() =>
            new Step(resumed.State.ReadComplexes(), resumed.State.ReadComplexes(), resumed.State.ReadDoubles())
        )
            ?? [];
        Followed current = resumed?.ReadFollowed(job, run.Coarse.Space, run.Selection)
            ?? run.Start?.Pairs
            ?? Followed.Find(job, run.Coarse.Space, run.Selection);
        while (true)
        {
            // Step 4: the local indicators.
            var indicators = Indicators.Of(job, run.Problem, current, facetsOnly: settings.Indicator == "edge");
            history.Add(new Step(current.WantedValues, current.Pairs.Values, indicators.Totals));
            factors = Calibrated(factors, current, history);
            double[] estimates = Arrays.Of(factors.Length, j =>
                factors[j] * indicators.Totals[j] + indicators.RoundOff[j]
            );
            double[] scales = Accuracy.Scales(run.Problem, current.WantedValues);
            var outcome = new Outcome(current, estimates);
            bool IsDone() =>
                Accuracy.Reached(run.Problem, outcome) <= settings.Tolerance
                && Accuracy.Resolves(run.Problem, current.Space);
            if (IsDone() && !run.Problem.IsNested)
                outcome = Checked(run, outcome);
            run.Record(
                $"step {history.Count - 1}",
                current.Space,
                current.WantedValues,
                estimates: outcome.ErrorEstimates
            );
            if (IsDone())
                return Keep(outcome);

            // Steps 5 and 6: mark and refine.
            double[] errors = indicators.ByCell(indicators.Errors, Array.ConvertAll(scales, scale => 1 / scale));
            (Space next, Lineage lineage) = Refine(job, current.Space, errors, settings.Theta!.Value);
            bool exhausted =
                next.Unknowns == current.Space.Unknowns && next.Mesh.CellCount == current.Space.Mesh.CellCount;
            exhausted |= Indices.All(scales.Length, j => estimates[j] < 2 * indicators.RoundOff[j]);
            if (exhausted || next.Unknowns > limit.Unknowns)
            {
                if (settings.Tolerance is not null || (!exhausted && limit.IsMemory))
                    Accuracy.ReportShortfall(
                        job,
                        run.Problem,
                        settings.Tolerance,
                        outcome,
                        exhausted ? Accuracy.RoundOff : limit.Obstacle
                    );
                return Keep(outcome);
            }

            // Step 7: the eigenproblem on the new mesh, from the last eigenpairs.
            using Followed last = current;
            current = last.Continue(job, run.Carry(last.Pairs.Functions, next, lineage));
            Save(run, history, current);
        }
    }

    /// <summary>
    /// η misses the error of a curved cell's shape and of integrating a coefficient. One more degree shows those, if it
    /// fits.
    /// </summary>
    private static Outcome Checked(MethodRun run, Outcome outcome)
    {
        Followed current = outcome.Followed!;
        int order = outcome.Space.Element.Order + 1;
        Space richer = current.Space.On(current.Space.Mesh, order);
        if (richer.Unknowns > run.Case.Forecast.MostFactorised(order))
            return outcome;
        double[] changes = DegreeCheck.Changes(run, current, richer);
        return outcome with
        {
            ErrorEstimates =
            [
                .. outcome.ErrorEstimates!.Zip(changes, (estimate, change) => Math.Max(estimate, 2 * change)),
            ],
        };
    }

    private static void Save(MethodRun run, List<Step> history, Followed current) =>
        run.Save(
            writer =>
            {
                writer.WriteList(history, step =>
                {
                    writer.Write(step.Wanted);
                    writer.Write(step.All);
                    writer.Write(step.Totals);
                });
                writer.Write(current);
            },
            writer => writer.WriteWithCells(current.Pairs.Functions)
        );

    private static (Space, Lineage) Refine(Job job, Space space, double[] errors, double theta)
    {
        using Phase phase = job.Begin("refine");
        bool[] marked = Marking.Largest(space.Comm, errors, theta);
        var bisection = new DistributedBisection(space.Mesh);
        bisection.Cut(cell => marked[cell]);
        (DistributedMesh mesh, Lineage lineage) = bisection.Finish();
        return (space.On(mesh, space.Element.Order), lineage);
    }

    /// <summary>
    /// The error is proportional to η². Earlier steps whose η² was well above the present one give the factor, from how
    /// far the eigenvalue has moved since. Until there are any, η² itself serves, which is generous.
    /// </summary>
    private static double[] Calibrated(double[] known, Followed current, List<Step> history)
    {
        const double Margin = 2;
        const double LeastFall = 3;
        const double MostFall = 40;
        double[] totals = history[^1].Totals;
        double[] factors = new double[totals.Length];
        foreach (Step step in Enumerable.Reverse(history))
        {
            double[] moves = current.DistancesTo(step.Wanted, step.All);
            for (int j = 0; j < totals.Length; j++)
            {
                if (
                    step.Totals[j] > LeastFall * totals[j]
                    && (factors[j] == 0 || step.Totals[j] < MostFall * totals[j])
                )
                    factors[j] = Math.Max(factors[j], Margin * moves[j] / (step.Totals[j] - totals[j]));
            }
        }
        return Arrays.Of(totals.Length, j => factors[j] > 0 ? factors[j] : known[j]);
    }

    private sealed record Step(Complex[] Wanted, Complex[] All, double[] Totals);
}
