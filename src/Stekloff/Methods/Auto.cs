using Stekloff.Adaptivity;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Reaches a tolerance in a few large steps, each of which picks an order and a graded mesh from the last one's local
/// indicators. Those only steer. The error estimate comes from solving once more with one degree more.
/// </summary>
internal sealed class Auto(MethodRun run)
{
    /// <summary>In a solid, a factorisation of this many unknowns takes seconds, and grows with their square.</summary>
    private const long LeastLeap = 30_000;
    private const int LeapFactor = 5;

    private readonly Job _job = run.Job;
    private readonly double _tolerance = run.Settings.Tolerance!.Value;
    private readonly SpaceChoice _choice = new(run);
    private readonly Progress _progress = new();

    /// <summary>What a check changes each wanted eigenvalue by, over its η², as last observed.</summary>
    private readonly double[] _factors = run.Start?.Factors?.ToArray() ?? Arrays.Of(run.Selection.Count, _ => 0.1);

    private bool _unchecked;

    /// <summary>
    /// The first space is coarse, so neighbours are followed from further behind than on a mesh of the user's.
    /// </summary>
    private Selection Asked => run.Selection with { Margin = 0.12, MostNeighbours = 12 };

    public static Outcome Solve(MethodRun run) => ManyModes.Suits(run) ? ManyModes.Solve(run) : new Auto(run).Solve();

    private Outcome Solve()
    {
        Followed current = Resume() ?? run.Start?.Pairs ?? Followed.Find(_job, _choice.First(), Asked);
        for (int step = run.Stages.Count; ; step++)
        {
            var indicators = Indicators.Of(_job, run.Problem, current);
            run.Record($"step {step}", current.Space, current.WantedValues);

            double margin = _choice.CheckMargin(current.Space.Element.Order);
            double[] scales = Accuracy.Scales(run.Problem, current.WantedValues);
            double[] allowed = Accuracy.Allowed(_tolerance, scales, indicators.RoundOff, margin);
            double Worst(double[] units) =>
                Indices.UpTo(units.Length).Max(j => margin * _factors[j] * indicators.Totals[j] / units[j]);

            (Space Space, Lineage Lineage)? Plan()
            {
                // Eigenvalues that are still far off will need their order established again, which is cheap only on a
                // small space.
                double reduction = Math.Max(
                    SpaceChoice.Aim / Math.Max(Worst(allowed), 1),
                    Worst(scales) > 0.3 ? 1e-3 / Worst(scales) : 0
                );
                double[] weights = Arrays.Of(allowed.Length, j => _factors[j] / allowed[j]);
                return _progress.Obstacle(run, current.Space) is null
                    ? _choice.Next(current.Space, indicators, weights, reduction)
                    : null;
            }

            // The indicators alone may justify a small step, but a leap is first checked.
            (Space Space, Lineage Lineage)? plan = Worst(allowed) <= 1.5 || current == run.Start?.Pairs ? null : Plan();
            if (plan is null || IsLeap(current.Space, plan.Value.Space))
            {
                Outcome outcome = Check(current, indicators, margin);
                if (Indices.All(allowed.Length, j => outcome.ErrorEstimates![j] <= allowed[j]))
                    return Finish(current, outcome, step, Accuracy.RoundOff);
                _progress.NoteCheck(Accuracy.Reached(run.Problem, outcome));
                if ((plan = Plan()) is null)
                    return Finish(current, outcome, step, _progress.Obstacle(run, current.Space) ?? _choice.Obstacle);
            }
            (Space next, Lineage lineage) = plan.Value;

            using Followed last = current;
            current = last.Continue(_job, run.Carry(last.Pairs.Functions, next, lineage));
            double[] moves = last.DistancesTo(current.WantedValues, current.Pairs.Values);
            _progress.NoteStep(last.Space.Unknowns, moves.Zip(scales, (move, scale) => move / scale).Max());

            // A check would have seen only part of this whole error.
            Calibrate(Array.ConvertAll(moves, move => 4 / margin * move), indicators);
            run.Save(writer => WriteState(writer, current), writer => writer.WriteWithCells(current.Pairs.Functions));
        }
    }

    /// <summary>
    /// Whether a step would cost so much that a check before it, which might spare it, is cheap beside it.
    /// </summary>
    private static bool IsLeap(Space from, Space to) =>
        from.Element.Dimension == 3 && to.Unknowns > Math.Max(LeastLeap, LeapFactor * from.Unknowns);

    private void WriteState(BinaryWriter writer, Followed current)
    {
        writer.Write(_factors);
        writer.Write(_unchecked);
        writer.Write(_choice.IsResolved);
        writer.Write(_choice.Obstacle);
        _progress.Write(writer);
        writer.Write(current);
    }

    private Followed? Resume()
    {
        if (run.Resume() is not { State: BinaryReader reader } checkpoint)
            return null;
        reader.ReadDoubles().CopyTo(_factors, 0);
        _unchecked = reader.ReadBoolean();
        _choice.IsResolved = reader.ReadBoolean();
        _choice.Obstacle = reader.ReadString();
        _progress.Read(reader);
        return checkpoint.ReadFollowed(_job, run.Coarse.Space, Asked);
    }

    /// <summary>The outcome with its estimates, from the same mesh at the next order if that fits.</summary>
    private Outcome Check(Followed current, Indicators indicators, double margin)
    {
        Space space = current.Space;
        double[] errors;
        if (_choice.Richer(space) is Space richer)
        {
            errors = DegreeCheck.Changes(run, current, richer);
            Calibrate(errors, indicators);

            // Parts of an error can cancel by chance in the difference, but not in the indicators.
            errors = [.. errors.Select((error, j) => Math.Max(error, _factors[j] * indicators.Totals[j]))];
        }
        else
        {
            _unchecked = true;
            errors = [.. indicators.Totals.Zip(_factors, (total, factor) => Math.Max(1, 3 * factor) * total)];
        }
        double[] own = Arrays.Of(errors.Length, j => margin * errors[j] + indicators.RoundOff[j]);
        return new Outcome(current, Accuracy.SharedAmongCopies(current.WantedValues, own));
    }

    private void Calibrate(double[] errors, Indicators indicators)
    {
        for (int j = 0; j < errors.Length; j++)
        {
            if (indicators.Totals[j] > 0)
                _factors[j] = Math.Max((errors[j] - indicators.RoundOff[j]) / indicators.Totals[j], 0.1 * _factors[j]);
        }
    }

    private Outcome Finish(Followed current, Outcome outcome, int steps, string obstacle)
    {
        run.Leave(run.Own(current), _factors);
        _choice.Conclude(outcome, steps, obstacle, isChecked: !_unchecked);
        return outcome;
    }
}
