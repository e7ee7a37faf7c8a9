using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Algorithm 5.1 of Zhang, Bi and Yang, "The adaptive finite element method for the Steklov eigenvalue problem in
/// inverse scattering". Collective throughout.
/// </summary>
internal sealed class Adaptive : Method
{
    /// <summary>The paper's share of the error to mark.</summary>
    private const double UsualTheta = 0.25;

    /// <summary>Where a run with no goal of its own stops: some seconds of work.</summary>
    private const long UsualMaxUnknowns = 50_000;

    public override MethodTraits Traits { get; } = new("adaptive") { Adapts = true, WalkingCost = 0.3 };

    public override MethodSettings Complete(MethodSettings given) =>
        new()
        {
            Name = Traits.Name,
            Tolerance = given.Tolerance,
            MaxUnknowns = given.MaxUnknowns ?? (given.Tolerance is null ? UsualMaxUnknowns : null),
            Theta = given.Theta ?? UsualTheta,
            Indicator = given.Indicator ?? "residual",
        };

    public override Outcome Solve(MethodRun run)
    {
        var estimator = new HistoryEstimator(run);
        SizeLimit limit = run.Budget.At(run.Coarse.Space.Element.Order);

        // Steps 1 to 3: the eigenproblem on the first mesh.
        Followed current = estimator.Resume()
            ?? run.Start?.Pairs
            ?? Followed.Find(run.Job, run.Coarse.Space, run.Selection);
        while (true)
        {
            // Step 4: the local indicators, and from them the errors.
            var indicators = Indicators.Of(run.Job, run.Problem, current, facetsOnly: run.Settings.Indicator == "edge");
            Outcome outcome = estimator.Estimate(current, indicators);
            run.Journal.Record(
                $"step {estimator.Steps - 1}",
                current.Space,
                outcome.Values,
                estimates: outcome.ErrorEstimates
            );
            if (estimator.MeetsTolerance(outcome))
            {
                run.Own(current);
                return outcome;
            }

            // Steps 5 and 6: mark and refine.
            Level next = MarkAndRefine(run, current, indicators);
            bool isExhausted =
                next.Space.Mesh.CountCells() == current.Space.Mesh.CountCells() || estimator.IsAtRoundOff(indicators);
            if (isExhausted || next.Space.Unknowns > limit.Unknowns)
            {
                bool isAsAsked = run.Settings.Tolerance is null && (isExhausted || !limit.IsMemory);
                if (!isAsAsked)
                    Shortfall.Report(run, outcome, isExhausted ? Accuracy.RoundOff : limit.Obstacle);
                run.Own(current);
                return outcome;
            }

            // Step 7: the eigenproblem on the new mesh, from the last eigenpairs. Step 8 is the loop.
            using Followed last = current;
            current = last.Continue(run.Job, next.Carry(run.Job, last.Pairs.Functions));
            estimator.Save(current);
        }
    }

    private static Level MarkAndRefine(MethodRun run, Followed current, Indicators indicators)
    {
        using Phase phase = run.Job.Begin("refine");
        Space space = current.Space;
        double[] weights = Array.ConvertAll(Accuracy.Scales(run.Problem, current.WantedValues), scale => 1 / scale);
        bool[] marked = Marking.Largest(
            space.Comm,
            indicators.ByCell(indicators.Errors, weights),
            run.Settings.Theta!.Value
        );

        var bisection = new DistributedBisection(space.Mesh);
        bisection.Cut(cell => marked[cell]);
        (DistributedMesh mesh, Lineage lineage) = bisection.Finish();
        return new Level(space).Child(mesh, lineage, space.Element.Order);
    }
}
