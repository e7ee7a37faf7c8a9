using Stekloff.Adaptivity;
using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// The error estimates of <c>auto</c>, which come from solving once more with one degree more. What those checks and
/// the steps show also turns the indicators into predictions of the error.
/// </summary>
internal sealed class CheckedEstimator(MethodRun run, SpaceChoice choice)
{
    /// <summary>
    /// A factor falls to no less than this share of itself at once, since a change can be small by chance.
    /// </summary>
    private const double MostFall = 0.1;

    /// <summary>On the factors, where there is no room for a check. They are then taken as at least one.</summary>
    private const double UncheckedMargin = 3;

    /// <summary>What a check changes each wanted eigenvalue by, over its η², as last observed.</summary>
    public double[] Factors { get; } =
        run.Start?.Factors?.ToArray() ?? Arrays.Of(run.Selection.Count, _ => run.Problem.UsualFactor);

    /// <summary>False once there has been no room for a check.</summary>
    public bool IsChecked { get; private set; } = true;

    /// <summary>The largest predicted error, each in a unit of its own.</summary>
    /// <param name="margin">See <see cref="Goal.CheckMargin"/>.</param>
    public double WorstPrediction(Indicators indicators, double margin, double[] units) =>
        Indices.UpTo(units.Length).Max(j => margin * Factors[j] * indicators.Totals[j] / units[j]);

    /// <summary>Solves on the same mesh at the next order, or gives null if that does not fit. Collective.</summary>
    /// <param name="error">See <see cref="Followed.Continue"/>.</param>
    public DegreeCheck? Check(Followed current, Indicators indicators, double error)
    {
        if (choice.Richer(current.Space) is not Level richer)
        {
            IsChecked = false;
            return null;
        }
        var check = DegreeCheck.Of(run.Job, run.Problem, current, richer, error);
        Calibrate(check.Changes, indicators);
        return check;
    }

    /// <summary>The errors of the eigenvalues that have these indicators.</summary>
    /// <param name="unconverged">What an iteration may have left in each.</param>
    public double[] Estimates(
        Followed current,
        Indicators indicators,
        DegreeCheck? check,
        double margin,
        double[] unconverged
    )
    {
        // Parts of an error can cancel by chance in the difference, but not in the indicators.
        double Change(int j) =>
            check is null
                ? Math.Max(1, UncheckedMargin * Factors[j]) * indicators.Totals[j]
                : Math.Max(check.Changes[j], Factors[j] * indicators.Totals[j]);
        double Error(int j) => margin * (Change(j) + unconverged[j]) + indicators.RoundOff[j];
        return Accuracy.SharedAmongCopies(current.WantedValues, Arrays.Of(Factors.Length, Error));
    }

    /// <summary>Learns from how far a step moved the eigenvalues that had these indicators, at an order.</summary>
    public void NoteStep(double[] moves, Indicators indicators, int order) =>
        Calibrate(Array.ConvertAll(moves, move => choice.Goal.SeenByCheck(order) * move), indicators);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Factors);
        writer.Write(!IsChecked);
    }

    public void Read(BinaryReader reader)
    {
        reader.ReadDoubles().CopyTo(Factors, 0);
        IsChecked = !reader.ReadBoolean();
    }

    private void Calibrate(double[] changes, Indicators indicators)
    {
        for (int j = 0; j < changes.Length; j++)
        {
            if (indicators.Totals[j] > 0)
                Factors[j] = Math.Max(
                    (changes[j] - indicators.RoundOff[j]) / indicators.Totals[j],
                    MostFall * Factors[j]
                );
        }
    }
}
