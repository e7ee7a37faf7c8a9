using Stekloff.Adaptivity;
using Stekloff.Checkpoints;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Eigen;

namespace Stekloff.Methods;

/// <summary>
/// Reaches a tolerance in a few large steps, each of which picks an order and a graded mesh from the last one's local
/// indicators. Those only steer. The error estimate comes from solving once more with one degree more.
/// </summary>
internal sealed class Auto(MethodRun run)
{
    /// <summary>A step aims this far below what the check would accept, since its prediction is rough.</summary>
    private const double Aim = 0.5;

    private readonly Job _job = run.Job;
    private readonly double _tolerance = run.Settings.Tolerance!.Value;
    private readonly SpaceChoice _choice = new(run);
    private readonly Progress _progress = new();

    /// <summary>What a check changes each wanted eigenvalue by, over its η², as last observed.</summary>
    private readonly double[] _factors = run.Start?.Factors?.ToArray() ?? Array.ConvertAll(new double[run.Selection.Count], _ => 0.1);

    private bool _unchecked;

    /// <summary>The first space is coarse, so neighbours are followed from further behind than on a mesh of the user's.</summary>
    private Selection Asked => run.Selection with { Margin = 0.12, MostNeighbours = 12 };

    public static Outcome Solve(MethodRun run) => new Auto(run).Solve();

    private Outcome Solve()
    {
        Followed current = Resume() ?? run.Start?.Pairs ?? Followed.Find(_job, _choice.First(), Asked);
        for (int step = run.Stages.Count; ; step++)
        {
            var indicators = Indicators.Of(_job, run.Problem, current);
            run.Record($"step {step}", current.Space, current.WantedValues);

            // What each error may be, or else the least that round-off leaves in reach.
            double margin = _choice.CheckMargin(current.Space.Element.Order);
            double[] scales = Accuracy.Scales(run.Problem, current.WantedValues);
            double[] allowed =
            [
                .. scales.Zip(indicators.RoundOff, (scale, noise) =>
                    _tolerance * scale > 2 * noise ? _tolerance * scale : 2 * margin * noise
                ),
            ];
            double Worst(double[] units) => Spans.Sequence(units.Length).Max(j => margin * _factors[j] * indicators.Totals[j] / units[j]);

            Outcome? outcome = Worst(allowed) <= 1.5 || current == run.Start?.Pairs ? Check(current, indicators, margin) : null;
            if (outcome is not null && Array.TrueForAll(Spans.Sequence(allowed.Length), j => outcome.ErrorEstimates![j] <= allowed[j]))
                return Finish(current, outcome, step, Accuracy.RoundOff);
            if (outcome is not null)
                _progress.NoteCheck(Accuracy.Reached(run.Problem, outcome));

            // Eigenvalues that are still far off will need a new survey, which is cheap only on a small space.
            double reduction = Math.Max(Aim / Math.Max(Worst(allowed), 1), Worst(scales) > 0.3 ? 1e-3 / Worst(scales) : 0);
            double[] weights = Array.ConvertAll(Spans.Sequence(allowed.Length), j => _factors[j] / allowed[j]);
            string? obstacle = _progress.Obstacle(run, current.Space);
            if (obstacle is not null || _choice.Next(current.Space, indicators, weights, reduction) is not (Space next, Lineage lineage))
                return Finish(current, outcome ?? Check(current, indicators, margin), step, obstacle ?? _choice.Obstacle);

            using Followed last = current;
            current = last.Continue(_job, run.Carry(last.Pairs.Functions, next, lineage));
            double[] moves = last.DistancesTo(current.WantedValues, current.Pairs.Values);
            _progress.NoteStep(last.Space.Unknowns, moves.Zip(scales, (move, scale) => move / scale).Max());

            // A check would have seen only part of this whole error.
            Calibrate(Array.ConvertAll(moves, move => 4 / margin * move), indicators);
            run.Save(writer => WriteState(writer, current), writer => writer.WriteWithCells(current.Pairs.Functions));
        }
    }

    private void WriteState(BinaryWriter writer, Followed current)
    {
        writer.Write(_factors);
        writer.Write(_unchecked);
        writer.Write(_choice.IsResolved);
        writer.Write(_choice.Obstacle);
        writer.WriteList(_progress.Steps, step => writer.Write(step));
        writer.Write(_progress.Checks.ToArray());
        writer.Write(current);
    }

    private Followed? Resume()
    {
        if (run.Resume() is not { State: BinaryReader reader } checkpoint)
            return null;
        reader.ReadDoubles().CopyTo(_factors, 0);
        (_unchecked, _choice.IsResolved, _choice.Obstacle) = (reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadString());
        _progress.Steps.AddRange(reader.ReadList(reader.ReadDoubles));
        _progress.Checks.AddRange(reader.ReadDoubles());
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
        // Eigenvalues that cannot be told apart may be copies of one, whose error the mesh has shared out unevenly.
        Complex[] values = current.WantedValues;
        double[] own = [.. errors.Zip(indicators.RoundOff, (error, noise) => margin * error + noise)];
        return new Outcome(
            current,
            Array.ConvertAll(values, value =>
                own.Where((error, j) => (values[j] - value).Magnitude <= error).DefaultIfEmpty(double.NaN).Max()
            )
        );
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
        if (!_choice.IsResolved)
            _job.Doubt($"The mesh is too coarse for these eigenvalues, so their error estimates cannot be trusted: {_choice.Obstacle}.");
        else if (!(Accuracy.Reached(run.Problem, outcome) <= _tolerance))
            Accuracy.ReportShortfall(_job, run.Problem, _tolerance, outcome, obstacle);
        else if (_unchecked)
            _job.Doubt($"The error estimates are rough, since there was no room to check them: {_choice.Obstacle}.");
        run.Strategy = _choice.Describe(current.Space, steps);
        run.Leave(run.Own(current), _factors);
        if (!_choice.IsResolved)
            run.Completeness = Completeness.Unknown("the mesh does not resolve all the modes that could rank among them");
        return outcome;
    }
}
