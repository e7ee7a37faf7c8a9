namespace Stekloff.Output.Reports;

/// <summary>A chart's range in one direction, with round ticks.</summary>
internal sealed class Axis
{
    /// <summary>Among fewer values, none can be called an outlier.</summary>
    private const int LeastForOutliers = 20;

    /// <summary>One value in so many, at each end, is left out of the bulk.</summary>
    private const int TailShare = 12;

    /// <summary>Outliers are cut off once they stretch the range to this many times the bulk's.</summary>
    private const double Flattening = 5;

    /// <summary>Values that differ by less than this share of their size are drawn as one, and not as noise.</summary>
    private const double Constant = 1e-9;

    /// <summary>Of the range, kept free at each end so that no dot is cut.</summary>
    private const double MarginShare = 0.05;

    /// <summary>The margin around a single value, as a share of it.</summary>
    private const double AroundConstant = 0.1;

    /// <summary>The margin where that has no meaning: around zero, or in decades.</summary>
    private const double AroundZero = 0.5;

    /// <summary>A shorter logarithmic range may hold only one of 1, 2 and 5, so it gets evenly spaced ticks.</summary>
    private const double LeastDecades = 0.6;

    /// <summary>A shorter logarithmic range has room for ticks at 2 and 5 too.</summary>
    private const double MostDecadesToDivide = 2.5;

    /// <summary>The power of ten that ticks are multiples of fits at least this often into the range.</summary>
    private const int LeastSteps = 3;

    /// <summary>About as many as leave room for their labels.</summary>
    private const int MostSteps = 7;

    /// <summary>Where more units than this fit, steps of two would be too many, and steps of five are taken.</summary>
    private const int MostDoubleSteps = 15;

    private readonly bool _isLog;

    /// <summary>The ends, in decades if it is logarithmic.</summary>
    private readonly Interval _range;

    /// <param name="ignoresOutliers">
    /// Whether to leave off the few values that would flatten the rest, such as those near a pole.
    /// </param>
    public Axis(List<double> values, bool isLog, bool ignoresOutliers = false)
    {
        _isLog = isLog;
        _range = WithMargin(Extent(values, ignoresOutliers));
    }

    /// <summary>From 0 at the low end to 1 at the high one, or NaN.</summary>
    public double Place(double value) =>
        double.IsFinite(Transformed(value)) ? (Transformed(value) - _range.Low) / _range.Length : double.NaN;

    public List<double> Ticks()
    {
        List<double> ticks;
        if (!_isLog)
            ticks = EvenTicks(_range);
        else if (_range.Length > LeastDecades)
            ticks = DecadeTicks();
        else
            ticks = EvenTicks(new Interval(Math.Pow(10, _range.Low), Math.Pow(10, _range.High)));
        return ticks.FindAll(tick => Place(tick) is >= 0 and <= 1);
    }

    /// <summary>Multiples of 1, 2 or 5 times a power of ten.</summary>
    private static List<double> EvenTicks(Interval range)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(range.Length / LeastSteps)));
        double step = (range.Length / unit) switch
        {
            > MostDoubleSteps => 5 * unit,
            > MostSteps => 2 * unit,
            _ => unit,
        };
        var ticks = new List<double>();
        for (double k = Math.Floor(range.Low / step); k * step <= range.High; k++)
            ticks.Add(k * step);
        return ticks;
    }

    private List<double> DecadeTicks()
    {
        double step = Math.Ceiling(_range.Length / MostSteps);
        double[] factors = _range.Length < MostDecadesToDivide ? [1, 2, 5] : [1];
        var ticks = new List<double>();
        for (double k = Math.Floor(_range.Low / step); k * step <= _range.High; k++)
        {
            foreach (double factor in factors)
                ticks.Add(factor * Math.Pow(10, k * step));
        }
        return ticks;
    }

    private Interval Extent(List<double> values, bool ignoresOutliers)
    {
        var shown = new List<double>();
        foreach (double value in values)
        {
            if (double.IsFinite(Transformed(value)))
                shown.Add(Transformed(value));
        }
        if (shown.Count == 0)
            return new Interval(0, 0);

        shown.Sort();
        var all = new Interval(shown[0], shown[^1]);
        if (!ignoresOutliers || shown.Count < LeastForOutliers)
            return all;
        int tail = shown.Count / TailShare;
        var bulk = new Interval(shown[tail], shown[^(1 + tail)]);
        if (!(bulk.Length > 0 && all.Length > Flattening * bulk.Length))
            return all;

        // The bulk, and as much again on either side.
        return new Interval(Math.Max(all.Low, 2 * bulk.Low - bulk.High), Math.Min(all.High, 2 * bulk.High - bulk.Low));
    }

    private Interval WithMargin(Interval range)
    {
        double size = Math.Max(Math.Abs(range.Low), Math.Abs(range.High));
        double margin;
        if (range.Length > Constant * size)
            margin = MarginShare * range.Length;
        else if (_isLog || size == 0)
            margin = AroundZero;
        else
            margin = AroundConstant * size;
        return new Interval(range.Low - margin, range.High + margin);
    }

    private double Transformed(double value) => _isLog ? Math.Log10(value) : value;

    private readonly record struct Interval(double Low, double High)
    {
        public double Length => High - Low;
    }
}
