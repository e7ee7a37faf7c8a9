namespace Stekloff.Output.Reports;

/// <summary>Times as horizontal bars, in as much room as a <see cref="Chart"/> takes.</summary>
internal static class BarChart
{
    // The layout, in pixels.
    private const int Start = 130;
    private const int NameEnd = Start - 6;
    private const int Longest = 270;
    private const double Bottom = 10;
    private const int WidestPitch = 30;

    /// <summary>Of a bar, as a share of the distance to the next.</summary>
    private const double Thickness = 0.7;

    /// <summary>More would crowd their names together.</summary>
    private const int MostBars = 18;

    /// <summary>In letters: what fits before the bars.</summary>
    private const int LongestName = 19;

    public static Markup Svg(string title, string[] names, double[] seconds)
    {
        int bars = Math.Min(names.Length, MostBars);
        double pitch = Math.Min(WidestPitch, (Chart.Height - Chart.Top - Bottom) / bars);
        double largest = double.Epsilon;
        foreach (double value in seconds)
            largest = Math.Max(largest, value);
        Markup svg = Chart.Open(title);
        for (int k = 0; k < bars; k++)
        {
            double y = Chart.Top + pitch * (k + 0.5);
            double length = Longest * seconds[k] / largest;
            string name = Chart.Shortened(names[k], LongestName);
            svg.Add($"<text x=\"{NameEnd}\" y=\"{y + Chart.Baseline}\" text-anchor=\"end\">{name}</text>");
            svg.Add($"<rect x=\"{Start}\" y=\"{y - Thickness / 2 * pitch}\" width=\"{length}\" ");
            svg.Add($"height=\"{Thickness * pitch}\" fill=\"{Chart.Colours[0]}\"/>");
            svg.Add($"<text x=\"{Start + length + Chart.Gap}\" y=\"{y + Chart.Baseline}\">{seconds[k]:0.000} s</text>");
        }
        svg.Add($"</svg>");
        return svg;
    }
}
