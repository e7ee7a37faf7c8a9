using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spectra;

namespace Stekloff.Methods;

/// <summary>
/// Reaches a tolerance in a few large steps, each of which picks an order and a graded mesh from the last one's local
/// indicators. Those only steer. The error estimate comes from solving once more with one degree more.
/// </summary>
internal sealed class Auto(MethodRun run)
{
    private const int MostSteps = 25;

    /// <summary>A step aims this far below what the check would accept, since its prediction is rough.</summary>
    private const double Aim = 0.5;

    private readonly Job _job = run.Job;
    private readonly double _tolerance = run.Settings.Tolerance!.Value;
    private readonly SpaceChoice _choice = new(run);

    /// <summary>What a check changes each wanted eigenvalue by, over its η², as last observed.</summary>
    private readonly double[] _factors = Array.ConvertAll(new double[run.Selection.Count], _ => 0.1);

    public static Outcome Solve(MethodRun run) => new Auto(run).Solve();

    private Outcome Solve()
    {
        Followed current = Followed.Find(_job, _choice.First(), run.Selection);
        double best = double.PositiveInfinity;
        for (int step = 0, stalls = 0; ; step++)
        {
            var indicators = Indicators.Of(_job, current);
            run.Record($"step {step}", current.Space, current.WantedValues);

            // What each error may be, or else the least that round-off leaves in reach.
            double margin = _choice.CheckMargin(current.Space.Element.Order);
            double[] allowed = [.. Accuracy.Scales(current.WantedValues).Zip(indicators.RoundOff, (scale, noise) => Math.Max(_tolerance * scale, 2 * noise))];
            double Excess() => Spans.Sequence(allowed.Length).Max(j => margin * _factors[j] * indicators.Totals[j] / allowed[j]);
            Dbg($"step {step} p={current.Space.Element.Order} cells={current.Space.Mesh.CellCount} n={current.Space.Unknowns} excess={Excess():G3} f={string.Join(' ', _factors.Take(5).Select(f => f.ToString("G2")))} t={_job.Seconds:F3}");

            Outcome? outcome = Excess() <= 1 ? Check(current, indicators, margin) : null;
            if (outcome is not null && Array.TrueForAll(Spans.Sequence(allowed.Length), j => outcome.ErrorEstimates![j] <= allowed[j]))
                return Finish(current, outcome, step, Accuracy.RoundOff);
            if (outcome is not null)
                (stalls, best) = (Accuracy.Reached(outcome) > best / 2 ? stalls + 1 : 0, Math.Min(best, Accuracy.Reached(outcome)));

            double[] weights = Array.ConvertAll(Spans.Sequence(allowed.Length), j => _factors[j] / allowed[j]);
            bool stalled = stalls == 2 || step == MostSteps;
            if (stalled || _choice.Next(current.Space, indicators, weights, Aim / Math.Max(Excess(), 1)) is not (Space next, Lineage lineage))
                return Finish(current, outcome ?? Check(current, indicators, margin), step, stalled ? "further steps bring no gain" : _choice.Obstacle);

            using Followed last = current;
            current = last.Continue(_job, run.Carry(last.Pairs.Functions, next, lineage));
            
            // A check would have seen only part of this whole error.
            Calibrate([.. last.DistancesTo(current.WantedValues, current.Pairs.Values).Select(error => 4 / margin * error)], indicators);
        }
    }

    private void Dbg(string text) { if (Environment.GetEnvironmentVariable("DBG") is not null && _job.Comm.IsRoot) Console.Error.WriteLine(text); }

    /// <summary>The outcome with its estimates, from the same mesh at the next order if that fits.</summary>
    private Outcome Check(Followed current, Indicators indicators, double margin)
    {
        Space space = current.Space;
        double[] errors;
        if (_choice.Richer(space) is Space richer)
        {
            using Followed check = current.Continue(_job, run.Carry(current.Pairs.Functions, richer, Lineage.Same(space.Element.Dimension)));
            errors = current.DistancesTo(check.WantedValues, check.Pairs.Values);
            Calibrate(errors, indicators);

            // Parts of an error can cancel by chance in the difference, but not in the indicators.
            errors = [.. errors.Select((error, j) => Math.Max(error, _factors[j] * indicators.Totals[j]))];
            Dbg($"  check n={richer.Unknowns} f={string.Join(' ', _factors.Take(5).Select(f => f.ToString("G2")))} t={_job.Seconds:F3}");
        }
        else
        {
            _job.Doubt($"The error estimates are rough, since there was no room to check them: {_choice.Obstacle}.");
            errors = [.. indicators.Totals.Zip(_factors, (total, factor) => Math.Max(1, 3 * factor) * total)];
        }
        return new Outcome(current, [.. errors.Zip(indicators.RoundOff, (error, noise) => margin * error + noise)]);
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
        if (!(Accuracy.Reached(outcome) <= _tolerance))
            Accuracy.ReportShortfall(_job, _tolerance, outcome, obstacle);
        if (!_choice.IsResolved)
            _job.Doubt($"The mesh does not resolve the wavelength, so the error estimates cannot be trusted: {_choice.Obstacle}.");
        run.Strategy = _choice.Describe(current.Space, steps);
        run.Own(current);
        return outcome;
    }
}
