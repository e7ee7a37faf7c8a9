namespace Stekloff.Output.Reports;

/// <summary>A chart's range in one direction, with round ticks.</summary>
internal sealed class Axis
{
    private readonly bool _isLog;
    private readonly double _low;
    private readonly double _high;

    /// <param name="ignoresOutliers">
    /// Whether to leave off the few values that would flatten the rest, such as those near a pole.
    /// </param>
    public Axis(List<double> values, bool isLog, bool ignoresOutliers = false)
    {
        _isLog = isLog;
        var shown = new List<double>();
        foreach (double value in values)
        {
            if (double.IsFinite(Transformed(value)))
                shown.Add(Transformed(value));
        }

        if (shown.Count == 0)
            shown.Add(0);
        double low = shown[0];
        double high = shown[0];
        foreach (double value in shown)
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }
        if (ignoresOutliers && shown.Count >= 20)
        {
            shown.Sort();
            double lower = shown[shown.Count / 12];
            double upper = shown[^(1 + shown.Count / 12)];
            if (upper > lower && high - low > 5 * (upper - lower))
            {
                low = Math.Max(low, 2 * lower - upper);
                high = Math.Min(high, 2 * upper - lower);
            }
        }

        double size = Math.Max(Math.Abs(low), Math.Abs(high));
        double margin =
            high - low > 1e-9 * size ? 0.05 * (high - low)
            : isLog || size == 0 ? 0.5
            : 0.1 * size;
        _low = low - margin;
        _high = high + margin;
    }

    /// <summary>From 0 at the low end to 1 at the high one, or NaN.</summary>
    public double Place(double value) =>
        double.IsFinite(Transformed(value)) ? (Transformed(value) - _low) / (_high - _low) : double.NaN;

    public List<double> Ticks()
    {
        var ticks = new List<double>();
        bool byDecade = _isLog && _high - _low > 0.6;
        (double low, double high) = _isLog && !byDecade ? (Math.Pow(10, _low), Math.Pow(10, _high)) : (_low, _high);
        double unit = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 3)));
        double count = (high - low) / unit;
        double step = byDecade
            ? Math.Ceiling((high - low) / 7)
            : unit
                * (
                    count > 15 ? 5
                    : count > 7 ? 2
                    : 1
                );
        for (double k = Math.Floor(low / step); k * step <= high; k++)
        {
            foreach (double factor in byDecade && high - low < 2.5 ? new double[] { 1, 2, 5 } : [1])
            {
                double tick = byDecade ? factor * Math.Pow(10, k * step) : k * step;
                if (Place(tick) is >= 0 and <= 1)
                    ticks.Add(tick);
            }
        }

        return ticks;
    }

    private double Transformed(double value) => _isLog ? Math.Log10(value) : value;
}
