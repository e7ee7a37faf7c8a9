namespace Stekloff.Output.Reports;

/// <summary>Points in one colour. A NaN is left out, and breaks the line.</summary>
/// <param name="Name">Null to stay out of the legend.</param>
internal sealed record Series(string? Name, int Colour, double[] X, double[] Y)
{
    public bool IsJoined { get; init; } = true;

    public bool IsHollow { get; init; }

    /// <summary>A dashed line to compare with.</summary>
    public bool IsGuide { get; init; }

    /// <summary>Numbers to write beside the points.</summary>
    public double[]? Labels { get; init; }
}

/// <summary>A line or scatter plot as SVG, whose size has a bound whatever it is given.</summary>
internal sealed class Chart(string title, string xLabel, string yLabel)
{
    public const int Width = 480;
    public const int Height = 330;
    private const int Left = 66;
    private const int Top = 30;
    private const int PlotHeight = 252;
    private const int MostPoints = 12_000;
    private const int MostInLegend = 14;

    public static string[] Colours { get; } =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#7f7f7f", "#8c564b", "#a6b100"];

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Whether values may pass through infinity, where the plot cuts them off and breaks their line.</summary>
    public bool HasPoles { get; init; }

    /// <summary>Null for round numbers.</summary>
    public double[]? XTicks { get; init; }

    public List<Series> Series { get; } = [];

    /// <summary>Charts side by side, as a file of their own.</summary>
    public static byte[] File(List<Chart> charts)
    {
        int columns = Math.Min(2, charts.Count);
        int rows = (charts.Count + 1) / 2;
        Markup svg =
            $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{columns * Width}\" "
            + $"height=\"{rows * Height}\" viewBox=\"0 0 {columns * Width} {rows * Height}\">";
        svg.Add($"<rect width=\"100%\" height=\"100%\" fill=\"white\"/>");
        for (int k = 0; k < charts.Count; k++)
            svg.Add($"<g transform=\"translate({k % 2 * Width} {k / 2 * Height})\">{charts[k].Svg()}</g>");
        svg.Add($"</svg>\n");
        return svg.ToBytes();
    }

    /// <summary>One bar for each name, in as much room as a chart takes.</summary>
    public static Markup Bars(string title, string[] names, double[] seconds)
    {
        const int Start = 130;
        const int Longest = 270;
        const int Most = 18;
        double largest = double.Epsilon;
        double pitch = Math.Min(30, (Height - Top - 10.0) / Math.Min(names.Length, Most));
        foreach (double value in seconds)
            largest = Math.Max(largest, value);
        Markup svg = Open(title);
        for (int k = 0; k < Math.Min(names.Length, Most); k++)
        {
            double y = Top + pitch * (k + 0.5);
            double length = Longest * seconds[k] / largest;
            svg.Add($"<text x=\"{Start - 6}\" y=\"{y + 4}\" text-anchor=\"end\">{Shortened(names[k], 19)}</text>");
            svg.Add(
                $"<rect x=\"{Start}\" y=\"{y - 0.35 * pitch}\" width=\"{length}\" "
                    + $"height=\"{0.7 * pitch}\" fill=\"{Colours[0]}\"/>"
            );
            svg.Add($"<text x=\"{Start + length + 5}\" y=\"{y + 4}\">{seconds[k]:0.000} s</text>");
        }

        svg.Add($"</svg>");
        return svg;
    }

    public Markup Svg()
    {
        List<double> xs = [];
        List<double> ys = [];
        List<Series> named = Series.FindAll(series => series.Name is not null);
        foreach (Series series in Series)
        {
            xs.AddRange(series.X);
            ys.AddRange(series.Y);
        }

        int longestName = 0;
        named.ForEach(series => longestName = Math.Max(longestName, Math.Min(16, series.Name!.Length)));
        double width = Width - Left - (named.Count > 0 ? 32 + 6.6 * longestName : 16);
        Axis x = new(xs, LogX, HasPoles);
        Axis y = new(ys, LogY, HasPoles);
        Markup svg = Open(title);
        foreach (double tick in XTicks is { Length: <= 9 } ? XTicks : x.Ticks().ToArray())
        {
            double at = Left + width * x.Place(tick);
            svg.Add(
                $"<path d=\"M{at} {Top}v{PlotHeight}\" stroke=\"#e4e4e4\"/><text x=\"{at}\" "
                    + $"y=\"{Top + PlotHeight + 16}\" text-anchor=\"middle\">{TickText(tick)}</text>"
            );
        }

        foreach (double tick in y.Ticks())
        {
            double at = Top + PlotHeight * (1 - y.Place(tick));
            svg.Add(
                $"<path d=\"M{Left} {at}h{width}\" stroke=\"#e4e4e4\"/><text x=\"{Left - 5}\" y=\"{at + 4}\" "
                    + $"text-anchor=\"end\">{TickText(tick)}</text>"
            );
        }

        svg.Add(
            $"<rect x=\"{Left}\" y=\"{Top}\" width=\"{width}\" height=\"{PlotHeight}\" fill=\"none\" stroke=\"#888\"/>"
        );
        svg.Add(
            $"<text x=\"{Left + width / 2}\" y=\"{Height - 12}\" text-anchor=\"middle\">{Shortened(xLabel, 50)}</text>"
        );
        svg.Add(
            $"<text transform=\"translate(13 {Top + PlotHeight / 2}) rotate(-90)\" "
                + $"text-anchor=\"middle\">{yLabel}</text>"
        );
        svg.Add($"<svg x=\"{Left}\" y=\"{Top}\" width=\"{width}\" height=\"{PlotHeight}\">");
        foreach (Series series in Series)
            Draw(
                svg,
                series,
                x,
                y,
                width,
                stride: 1 + xs.Count / MostPoints,
                hasDots: xs.Count <= 1200 && !series.IsGuide
            );
        svg.Add($"</svg>");
        for (int k = 0; k < Math.Min(named.Count, MostInLegend); k++)
            svg.Add(
                $"{Dot(named[k], Left + width + 13, Top + 8 + 18 * k)}<text x=\"{Left + width + 21}\" "
                    + $"y=\"{Top + 12 + 18 * k}\">{Shortened(named[k].Name!, 16)}</text>"
            );
        svg.Add($"</svg>");
        return svg;
    }

    private static Markup Open(string title) =>
        $"""<svg class="chart" role="img" aria-label="{title}" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}" font-family="sans-serif" font-size="12" fill="#222"><text x="{Left}" y="18" font-size="14" font-weight="bold">{title}</text>""";

    /// <summary>Paths and keys differ most at their ends.</summary>
    private static string Shortened(string text, int most) => text.Length > most ? $"…{text[^(most - 1)..]}" : text;

    private static string TickText(double tick) =>
        (tick + 0.0).ToString(tick != 0 && Math.Abs(tick) is < 1e-3 or >= 1e5 ? "0.######e0" : "G8");

    private static string ColourOf(Series series) => series.IsGuide ? "#999" : Colours[series.Colour % Colours.Length];

    private static Markup Dot(Series series, double x, double y) =>
        series.IsHollow
            ? (Markup)(
                $"<circle cx=\"{x}\" cy=\"{y}\" r=\"5.5\" fill=\"none\" "
                + $"stroke=\"{ColourOf(series)}\" stroke-width=\"1.5\"/>"
            )
            : (Markup)
                $"<circle cx=\"{x}\" cy=\"{y}\" r=\"{(series.IsJoined ? 2.5 : 3.5)}\" fill=\"{ColourOf(series)}\"/>";

    private void Draw(Markup svg, Series series, Axis x, Axis y, double width, int stride, bool hasDots)
    {
        Markup path = new();
        Markup marks = new();
        double lastU = double.NaN;
        double lastV = double.NaN;
        for (int k = 0; k < series.X.Length; k += stride)
        {
            double u = Math.Clamp(x.Place(series.X[k]), -20, 20);
            double v = Math.Clamp(1 - y.Place(series.Y[k]), -20, 20);
            bool continues =
                !double.IsNaN(lastU + lastV) && !(HasPoles && Math.Max(Math.Abs(u - lastU), Math.Abs(v - lastV)) > 1);
            lastU = u;
            lastV = v;
            if (double.IsNaN(u + v))
                continue;
            path.Add($"{(continues ? "L" : "M")}{width * u} {PlotHeight * v}");
            if (hasDots || !series.IsJoined)
                marks.Add(Dot(series, width * u, PlotHeight * v));
            if (series.Labels is not null && k < 12)
                marks.Add(
                    $"<text x=\"{width * u + 5}\" y=\"{PlotHeight * v + (k % 2 == 0 ? -4 : 13)}\" "
                        + $"font-size=\"11\">{series.Labels[k]}</text>"
                );
        }

        if (series.IsJoined)
            svg.Add(
                $"<path d=\"{path}\" fill=\"none\" stroke=\"{ColourOf(series)}\" stroke-width=\"1.5\" "
                    + $"stroke-dasharray=\"{(series.IsGuide ? "5 4" : "none")}\"/>"
            );
        svg.Add(marks);
    }
}
