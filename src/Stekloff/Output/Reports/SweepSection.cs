using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Output.Reports;

/// <summary>The report on a sweep.</summary>
internal static class SweepSection
{
    private const int MostBranches = 14;
    private const int MostCurves = 400;
    private const int MostColumns = 6;

    public static Markup Of(JsonElement json, Markup gallery)
    {
        JsonElement[] points = json.Items("points");
        string[] keys = Array.ConvertAll(json.Items("keys"), key => key.ToString());
        Markup html = $"""
            <p>{Text.Count(points.Length, "point")} over {string.Join(" and ", keys)}, on {Text.Count((long)json.Number("ranks"), "rank")}
            in {Text.Count((long)json.Number("groups"), "group")}, in {Report.Seconds(json):0.00} s.</p>
            {Report.Warnings(json, "Some points failed, or may be wrong. The plots leave them out.")}<h2>Branches</h2>{Report.Row(
                Charts(json)
            )}
            """;
        int columns = Math.Min(MostColumns, points.Max(point => point.Items("eigenvalues").Length));
        html.AddTable(
            "points",
            [.. keys, "state", .. Enumerable.Range(0, columns).Select(j => $"λ{FirstIndex(points) + j}")],
            points.Length,
            p =>
            {
                Markup cells = new();
                Array.ForEach(points[p].Items("values"), value => cells.Add($"<td>{value.ToString()}</td>"));
                cells.Add(
                    $"<td>{(points[p].Has("error") ? "failed" : points[p].Flag("trusted") ? "good" : "doubtful")}</td>"
                );
                Array.ForEach([.. points[p].Items("eigenvalues").Take(columns)], value =>
                    cells.Add(SolveSection.Cell(value.AsComplex(), 8))
                );
                return cells;
            }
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
        (string label, double[] x) =
            along.Contains(null) ? ($"place in the list of {key}", [.. along.Select((_, k) => k + 1.0)])
            : along.DistinctBy(value => value!.Value.Real).Count() == 1 && along.Length > 1
                ? ($"Im {key}", [.. along.Select(value => value!.Value.Imaginary)])
            : (
                along.Any(value => value!.Value.Imaginary != 0) ? $"Re {key}" : key,
                along.Select(value => value!.Value.Real).ToArray()
            );
        Chart real = new("Real parts", label, "Re λ") { HasPoles = true };
        Chart imaginary = new("Imaginary parts", label, "Im λ");
        Chart plane = new("Paths in the complex plane", "Re λ", "Im λ");
        int branches = Math.Min(MostBranches, points.Max(point => point.Items("eigenvalues").Length));
        for (int r = 0; r < rows.Length; r += 1 + rows.Length * branches / MostCurves)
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

    private static double FirstIndex(JsonElement[] points) =>
        points.SelectMany(point => point.Items("eigenvalues")).Select(value => value.Number("index")).FirstOrDefault(1);
}
