using Stekloff.Adaptivity;
using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// The error estimates of the adaptive method. An eigenvalue's error is proportional to η², and earlier steps whose η²
/// was well above the present one give the factor, from how far it has moved since. Until there are any, η² itself
/// serves, which is generous. Collective throughout.
/// </summary>
internal sealed class HistoryEstimator(MethodRun run)
{
    /// <summary>
    /// On an observed factor, which drifts from step to step, and on the change from one more degree.
    /// </summary>
    private const double Margin = 2;

    /// <summary>A step whose η² was not this many times the present one has moved too little to tell.</summary>
    private const double LeastFall = 3;

    /// <summary>One whose η² was over this many times as large serves only if no later one does.</summary>
    private const double MostFall = 40;

    private List<Step> _history = [];

    /// <summary>For each wanted eigenvalue, its error over its η².</summary>
    private double[] _factors = run.Start?.Factors ?? Arrays.Of(run.Selection.Count, _ => 1.0);

    public int Steps => _history.Count;

    /// <summary>Notes a step, and gives its outcome.</summary>
    public Outcome Estimate(Followed current, Indicators indicators)
    {
        _history.Add(new Step(current.WantedValues, current.Pairs.Values, indicators.Totals));
        _factors = Calibrated(current);
        double[] estimates = Arrays.Of(_factors.Length, j =>
            _factors[j] * indicators.Totals[j] + indicators.RoundOff[j]
        );
        Outcome outcome = Outcome.Of(current, _factors) with { ErrorEstimates = estimates };
        if (run.Problem.IsNested || !MeetsTolerance(outcome))
            return outcome;

        // η misses the error of a curved cell's shape and of integrating a coefficient. One more degree shows those.
        int order = current.Space.Element.Order + 1;
        Level richer = new Level(current.Space).Raise(order);
        if (richer.Space.Unknowns > run.Budget.MostFactorised(order))
        {
            run.Job.Doubt(
                "The error estimates are rough, since the memory left no room to check them at the next "
                    + "order. Use more machines."
            );
            return outcome;
        }
        var check = DegreeCheck.Of(run.Job, run.Problem, current, richer, Eigensolver.LeastError);
        check.Richer.Dispose();
        double[] changes = check.Changes;
        return outcome with
        {
            ErrorEstimates = Arrays.Of(estimates.Length, j => Math.Max(estimates[j], Margin * changes[j])),
        };
    }

    public bool MeetsTolerance(Outcome outcome) =>
        Shortfall.Reached(run.Problem, outcome) <= run.Settings.Tolerance
        && Accuracy.Resolves(run.Problem, outcome.Space);

    /// <summary>Whether rounding is over half of every eigenvalue's error.</summary>
    public bool IsAtRoundOff(Indicators indicators) =>
        Indices.All(_factors.Length, j => _factors[j] * indicators.Totals[j] < indicators.RoundOff[j]);

    public void Save(Followed current)
    {
        void WriteState(BinaryWriter writer)
        {
            writer.WriteList(_history, step => step.Write(writer));
            writer.Write(current);
        }
        run.Journal.Save(WriteState, writer => writer.WriteWithCells(current.Pairs.Functions));
    }

    /// <summary>The pairs that were saved, if there is a checkpoint.</summary>
    public Followed? Resume()
    {
        if (run.Journal.Resume() is not Checkpoint checkpoint)
            return null;
        _history = checkpoint.State.ReadList(() => Step.Read(checkpoint.State));
        return checkpoint.ReadFollowed(run.Job, run.Coarse.Space, run.Selection);
    }

    private double[] Calibrated(Followed current)
    {
        double[] totals = _history[^1].Totals;
        double[] factors = new double[totals.Length];
        foreach (Step step in Enumerable.Reverse(_history))
        {
            double[] moves = current.DistancesTo(step.Wanted, step.All);
            for (int j = 0; j < totals.Length; j++)
            {
                bool tells = step.Totals[j] > LeastFall * totals[j];
                bool isRecent = step.Totals[j] < MostFall * totals[j];
                if (tells && (isRecent || factors[j] == 0))
                    factors[j] = Math.Max(factors[j], Margin * moves[j] / (step.Totals[j] - totals[j]));
            }
        }
        return Arrays.Of(totals.Length, j => factors[j] > 0 ? factors[j] : _factors[j]);
    }

    /// <param name="Totals">Each wanted eigenvalue's η².</param>
    private sealed record Step(Complex[] Wanted, Complex[] All, double[] Totals)
    {
        public static Step Read(BinaryReader reader) =>
            new(reader.ReadComplexes(), reader.ReadComplexes(), reader.ReadDoubles());

        public void Write(BinaryWriter writer)
        {
            writer.Write(Wanted);
            writer.Write(All);
            writer.Write(Totals);
        }
    }
}
