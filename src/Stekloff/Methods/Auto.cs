using Stekloff.Adaptivity;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>Reaches a tolerance by choosing the order and the mesh itself. It follows no paper.</summary>
internal sealed class Auto : Method
{
    public override MethodTraits Traits { get; } =
        new("auto")
        {
            Adapts = true,
            ChoosesOrder = true,
            NeedsDefiniteForm = false,
            WalkingCost = 0.3,
        };

    /// <summary>The tolerance's default waits for the mesh's dimension.</summary>
    public override MethodSettings Complete(MethodSettings given) =>
        new()
        {
            Name = Traits.Name,
            Tolerance = given.Tolerance,
            MaxUnknowns = given.MaxUnknowns,
        };

    public override Outcome Solve(MethodRun run) =>
        ManyModes.Suits(run)
            ? new ManyModes(run, Steering.For(run, hasManyModes: true)).Solve()
            : new FewModes(run, Steering.For(run, hasManyModes: false)).Solve();
}

/// <summary>
/// What <c>auto</c> does for a few eigenvalues. It follows their functions through a few large steps, each of which
/// picks an order and a graded mesh from the last one's local indicators. Collective throughout.
/// </summary>
internal sealed class FewModes(MethodRun run, Steering steering)
{
    /// <summary>
    /// The first space is coarse, so neighbours are followed from further behind than on a mesh of the user's.
    /// </summary>
    private const double NeighbourMargin = 0.12;

    /// <summary>Errors predicted within this many times what is allowed may well pass their check.</summary>
    private const double WorthChecking = 1.5;

    /// <summary>
    /// Eigenvalues with a larger relative error will need their order established again, which is cheap only on a small
    /// space. A step then aims no lower than the next error.
    /// </summary>
    private const double FarOff = 0.3;
    private const double RoughError = 1e-3;

    /// <summary>
    /// In a solid, a factorisation of this many unknowns takes seconds, and grows with their square. A step past that,
    /// which multiplies them by the next factor, is so dear that a check which might spare it comes first.
    /// </summary>
    private const long LeastLeap = 30_000;
    private const int LeapFactor = 5;

    /// <summary>With layers, one more degree surely mends an error up to this many times what is allowed.</summary>
    private const double NearMiss = 2.5;

    /// <summary>A plan with this share of the check's unknowns is about as large.</summary>
    private const double AsLarge = 0.8;

    /// <summary>
    /// Of what an eigenvalue's error may be. An iteration's own measure of it can be several times too low.
    /// </summary>
    private const double UnconvergedShare = 1e-3;

    /// <summary>In a solid, the steps from a space with more unknowns take seconds.</summary>
    private const long LeastDear = 10_000;

    private readonly CheckedEstimator _estimator = new(run, steering.Choice);

    private Selection Asked => run.Selection.ToFollow(NeighbourMargin);

    public Outcome Solve()
    {
        // Step 1: a small space, on which the order of the spectrum is established.
        Followed current = Resume() ?? run.Start?.Pairs ?? Followed.Find(run.Job, steering.FirstSpace(), Asked);
        for (int step = run.Journal.Stages.Count; ; step++)
        {
            // Step 2: the indicators predict the errors, and a space that would bring them within the tolerance.
            Assessment now = Assess(current);
            run.Journal.Record($"step {step}", current.Space, current.WantedValues);
            bool mayPass = Worst(now, now.Allowed) <= WorthChecking || current == run.Start?.Pairs;
            NextSpace? next = mayPass ? null : Plan(current.Space, now);

            // Step 3: one more degree shows the errors themselves.
            Followed? richer = null;
            if (next is null || IsLeap(current.Space, next.Space))
            {
                DegreeCheck? check = _estimator.Check(current, now.Indicators, now.IterationError);
                Outcome outcome = Best(current, now, check);
                if (Indices.All(now.Allowed.Length, j => outcome.ErrorEstimates![j] <= now.Allowed[j]))
                    return Finish(current, check, outcome, step, Accuracy.RoundOff);
                steering.Progress.NoteCheck(Shortfall.Reached(run.Problem, outcome));
                next = Plan(current.Space, now);
                string obstacle = steering.Stall(current.Space) ?? steering.Choice.Obstacle;
                if (next is null)
                    return Finish(current, check, outcome, step, obstacle);
                if (check is not null && IsStepAlready(current.Space, check, next.Space, now))
                    richer = check.Richer;
                else
                    check?.Richer.Dispose();
            }

            // Step 4: the eigenpairs on the new space, from the last ones.
            using Followed last = current;
            current = richer ?? Step(last, next, now);
            Save(current);
        }
    }

    private static bool IsLeap(Space from, Space to)
    {
        // No order can stand in for layers.
        bool needsLayers = to.Mesh.Layers is not null && from.Unknowns < LeastDear;
        bool isDear = from.Element.Dimension == 3 && to.Unknowns > Math.Max(LeastLeap, LeapFactor * from.Unknowns);
        return isDear && !needsLayers;
    }

    /// <summary>Whether a failed check's own space is a better next one than the plan's.</summary>
    private bool IsStepAlready(Space space, DegreeCheck check, Space planned, Assessment now)
    {
        int order = space.Element.Order;
        if (space.Mesh.Layers is not null)
            return steering.Goal.ReportsCheck && order <= steering.Goal.TopOrder && Worst(now, now.Allowed) < NearMiss;
        if (IsLeap(space, planned) && planned.Element.Order > order)
            return true;

        // It is paid for, and in a solid a degree gains about as much as cuts that add the same unknowns.
        bool mayRise = space.Element.Dimension == 3 && order < steering.Goal.TopOrder && planned.Mesh.Layers is null;
        return mayRise && planned.Unknowns > AsLarge * check.Richer.Space.Unknowns;
    }

    private Followed Step(Followed last, NextSpace next, Assessment now)
    {
        Followed current = last.Continue(run.Job, next.Carry(run.Job, last.Pairs.Functions), now.IterationError);
        double[] moves = last.DistancesTo(current.WantedValues, current.Pairs.Values);
        steering.Progress.NoteStep(last.Space.Unknowns, moves.Zip(now.Scales, (move, scale) => move / scale).Max());

        // What the first layers remove says nothing of the errors that they leave.
        if (last.Space.Mesh.Layers is not null || current.Space.Mesh.Layers is null)
            _estimator.NoteStep(moves, now.Indicators, last.Space.Element.Order);
        return current;
    }

    private Assessment Assess(Followed current)
    {
        var indicators = Indicators.Of(run.Job, run.Problem, current);
        double margin = steering.Goal.CheckMargin(current.Space.Element.Order);
        double[] scales = Accuracy.Scales(run.Problem, current.WantedValues);
        double[] allowed = Accuracy.Allowed(steering.Goal.Tolerance, scales, indicators.RoundOff, margin);

        // On small spaces all the digits are cheap.
        double least = allowed.Zip(current.WantedValues, (error, value) => error / run.Problem.Scale(value)).Min();
        bool isDear = run.Problem.Dimension == 3 && (steering.Goal.ReportsCheck || current.Space.Unknowns > LeastDear);
        double iterationError = Math.Max(Eigensolver.LeastError, isDear ? UnconvergedShare * least : 0);
        return new Assessment(indicators, margin, scales, allowed, iterationError);
    }

    private Outcome Best(Followed current, Assessment now, DegreeCheck? check)
    {
        double left = now.IterationError - Eigensolver.LeastError;
        double[] unconverged = Array.ConvertAll(current.WantedValues, value => left * run.Problem.Scale(value));
        return Outcome.Of(check is not null && steering.Goal.ReportsCheck ? check.Richer : current) with
        {
            ErrorEstimates = _estimator.Estimates(current, now.Indicators, check, now.Margin, unconverged),
            WarmStart = () => new WarmStart(current, _estimator.Factors),
        };
    }

    private double Worst(Assessment now, double[] units) =>
        _estimator.WorstPrediction(now.Indicators, now.Margin, units);

    /// <summary>Null if no further step is to be taken.</summary>
    private NextSpace? Plan(Space space, Assessment now)
    {
        if (steering.Stall(space) is not null)
            return null;
        double reduction = Goal.Aim / Math.Max(Worst(now, now.Allowed), 1);
        double relativeError = Worst(now, now.Scales);
        if (relativeError > FarOff)
            reduction = Math.Max(reduction, RoughError / relativeError);
        double[] weights = Arrays.Of(now.Allowed.Length, j => _estimator.Factors[j] / now.Allowed[j]);
        return steering.Choice.Next(space, now.Indicators, weights, reduction);
    }

    private Outcome Finish(Followed current, DegreeCheck? check, Outcome outcome, int steps, string obstacle)
    {
        run.Own(current);
        if (check is not null)
        {
            run.Own(check.Richer);
            if (outcome.Space != current.Space)
                run.Journal.Record("check", outcome.Space, outcome.Values);
        }
        return steering.Conclude(outcome, current.Space, steps, obstacle, _estimator.IsChecked);
    }

    private void Save(Followed current)
    {
        void WriteState(BinaryWriter writer)
        {
            _estimator.Write(writer);
            steering.Write(writer);
            writer.Write(current);
        }
        run.Journal.Save(WriteState, writer => writer.WriteWithCells(current.Pairs.Functions));
    }

    private Followed? Resume()
    {
        if (run.Journal.Resume() is not Checkpoint checkpoint)
            return null;
        _estimator.Read(checkpoint.State);
        steering.Read(checkpoint.State);
        return checkpoint.ReadFollowed(run.Job, run.Coarse.Space, Asked);
    }

    /// <param name="Margin">See <see cref="Goal.CheckMargin"/>.</param>
    /// <param name="Scales">What each wanted eigenvalue's error is relative to.</param>
    /// <param name="Allowed">What each one's error may be.</param>
    /// <param name="IterationError">What an iterative eigensolver may leave in each, relatively.</param>
    private sealed record Assessment(
        Indicators Indicators,
        double Margin,
        double[] Scales,
        double[] Allowed,
        double IterationError
    );
}
