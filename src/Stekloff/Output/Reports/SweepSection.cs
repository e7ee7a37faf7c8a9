using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Output.Reports;

/// <summary>The report on a sweep.</summary>
internal static class SweepSection
{
    /// <summary>As many as a chart's legend holds.</summary>
    private const int MostBranches = 14;

    /// <summary>Beyond this, rows of a grid are skipped evenly. More curves would only fill the chart.</summary>
    private const int MostCurves = 400;

    /// <summary>Of eigenvalues in the table, which is long already.</summary>
    private const int MostColumns = 6;

    public static Markup Of(JsonElement json, Markup gallery)
    {
        JsonElement[] points = json.Items("points");
        string[] keys = Array.ConvertAll(json.Items("keys"), key => key.ToString());
        string ranks = Text.Count((long)json.Number("ranks"), "rank");
        string groups = Text.Count((long)json.Number("groups"), "group");
        Markup html = $"<p>{Text.Count(points.Length, "point")} over {string.Join(" and ", keys)}, on {ranks}\n";
        html.Add($"in {groups}, in {Report.Seconds(json):0.00} s.</p>\n");
        html.Add(Report.Warnings(json, "Some points failed, or may be wrong. The plots leave them out."));
        html.Add($"<h2>Branches</h2>{Report.Row(Charts(json))}");
        int columns = Math.Min(MostColumns, points.Max(point => point.Items("eigenvalues").Length));
        html.AddTable(
            "points",
            [.. keys, "state", .. Enumerable.Range(0, columns).Select(j => $"λ{FirstIndex(points) + j}")],
            points.Length,
            p => Row(points[p], columns)
        );
        html.Add($"{gallery}<h2>Time</h2><div class=\"row\">{Report.PhaseBars(json)}</div>");
        return html;
    }

    /// <summary>Along the last key, with one curve for each branch and each value of the other key.</summary>
    public static List<Chart> Charts(JsonElement json)
    {
        JsonElement[] points = json.Items("points");
        JsonElement[][] rows =
        [
            .. points.GroupBy(point => string.Concat(point.Items("values")[..^1])).Select(row => row.ToArray()),
        ];
        Complex?[] along = Array.ConvertAll(rows[0], point => Formula.ConstantOf(point.Items("values")[^1].ToString()));
        string key = json.Items("keys")[^1].ToString();
        (string label, double[] x) = Abscissa(key, along);
        Chart real = new("Real parts", label, "Re λ") { HasPoles = true };
        Chart imaginary = new("Imaginary parts", label, "Im λ");
        Chart plane = new("Paths in the complex plane", "Re λ", "Im λ");
        int branches = Math.Min(MostBranches, points.Max(point => point.Items("eigenvalues").Length));
        int stride = 1 + rows.Length * branches / MostCurves;
        for (int r = 0; r < rows.Length; r += stride)
        {
            for (int j = 0; j < branches; j++)
            {
                double[] Part(string name) =>
                    Array.ConvertAll(rows[r], point =>
                        point.Flag("trusted") && point.Items("eigenvalues") is var values && j < values.Length
                            ? values[j].Number(name)
                            : double.NaN
                    );
                var series = new Series(r == 0 ? $"λ{FirstIndex(points) + j}" : null, j, x, Part("re"));
                real.Series.Add(series);
                imaginary.Series.Add(series with { Y = Part("im") });
                plane.Series.Add(series with { X = series.Y, Y = imaginary.Series[^1].Y });
            }
        }

        return imaginary.Series.Exists(series => series.Y.Any(value => Math.Abs(value) > 0))
            ? [real, imaginary, plane]
            : [real];
    }

    /// <summary>
    /// What to plot against: the part of a key's values that varies, or their places if some are not numbers.
    /// </summary>
    private static (string Label, double[] X) Abscissa(string key, Complex?[] along)
    {
        if (along.Contains(null))
            return ($"place in the list of {key}", Arrays.Of(along.Length, k => k + 1.0));
        double[] real = Array.ConvertAll(along, value => value!.Value.Real);
        double[] imaginary = Array.ConvertAll(along, value => value!.Value.Imaginary);
        if (real.Length > 1 && Array.TrueForAll(real, real[0].Equals))
            return ($"Im {key}", imaginary);
        return (Array.Exists(imaginary, part => part != 0) ? $"Re {key}" : key, real);
    }

    private static Markup Row(JsonElement point, int columns)
    {
        Markup cells = new();
        foreach (JsonElement value in point.Items("values"))
            cells.Add($"<td>{value.ToString()}</td>");
        cells.Add($"<td>{State(point)}</td>");
        foreach (JsonElement value in point.Items("eigenvalues").Take(columns))
            cells.Add(SolveSection.Cell(value.AsComplex(), digits: 8));
        return cells;
    }

    private static string State(JsonElement point)
    {
        if (point.Has("error"))
            return "failed";
        return point.Flag("trusted") ? "good" : "doubtful";
    }

    private static double FirstIndex(JsonElement[] points) =>
        points.SelectMany(point => point.Items("eigenvalues")).Select(value => value.Number("index")).FirstOrDefault(1);
}
