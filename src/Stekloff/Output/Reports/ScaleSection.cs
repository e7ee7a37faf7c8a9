using System.Text.Json;

namespace Stekloff.Output.Reports;

/// <summary>The report on a scaling study.</summary>
internal static class ScaleSection
{
    public static Markup Of(JsonElement json, Markup gallery)
    {
        JsonElement[] runs = json.Items("runs");
        Markup html =
            $"<p>{(json.Flag("weak") ? "Weak" : "Strong")} scaling, {Text.Count(runs.Length, "run")}.</p>"
            + $"{Report.Warnings(json, "Some runs failed or disagree.")}<h2>Scaling</h2>";
        string[] header =
        [
            "ranks",
            "unknowns",
            "seconds",
            "speed-up",
            "efficiency",
            "imbalance",
            "MB sent",
            "MB per rank",
            "eigenvalues",
        ];
        html.AddTable("scaling", header, runs.Length, r => Row(runs[r]));
        if (Array.Exists(runs, run => run.Flag("oversubscribed")))
            html.Add($"<p class=\"note\">* oversubscribed</p>");
        html.Add(Report.Row(Charts(json)));
        SolveSection.AddEigenvalues(html, json);
        html.Add($"{Report.Row([SolveSection.Spectrum(json)])}{gallery}");
        return html;
    }

    public static List<Chart> Charts(JsonElement json)
    {
        JsonElement[] runs = json.Items("runs");
        double[] ranks = runs.Column("ranks");
        Chart Plot(string title, string unit, double[] values, double[]? ideal, bool isLog)
        {
            var chart = new Chart(title, "ranks", unit)
            {
                LogX = true,
                XTicks = ranks,
                LogY = isLog,
            };
            chart.Series.Add(new Series("measured", 0, ranks, values));
            if (ideal is not null)
                chart.Series.Add(new Series("ideal", 0, ranks, ideal) { IsGuide = true });
            double[] shared = [.. values.Select((value, r) => runs[r].Flag("oversubscribed") ? value : double.NaN)];
            if (shared.Any(double.IsFinite))
                chart.Series.Add(new Series("oversubscribed", 1, ranks, shared) { IsJoined = false, IsHollow = true });
            return chart;
        }

        var phases = new Chart("Time per phase", "ranks", "seconds")
        {
            LogX = true,
            XTicks = ranks,
            LogY = true,
        };
        JsonElement[] times = Array.ConvertAll(runs, run => run.GetProperty("phases"));
        IEnumerable<string> longest = times
            .SelectMany(JsonInput.Names)
            .Distinct()
            .OrderByDescending(name => times.Column(name).Max())
            .Take(Chart.Colours.Length - 1);
        phases.Series.Add(new Series("total", 0, ranks, runs.Column("seconds")));
        phases.Series.AddRange(longest.Select((name, k) => new Series(name, k + 1, ranks, times.Column(name))));
        double[] Megabytes(string name) => Array.ConvertAll(runs, run => run.Megabytes(name));
        return
        [
            Plot(
                json.Flag("weak") ? "Scaled speed-up" : "Speed-up",
                "over the first run",
                runs.Column("speedUp"),
                Array.ConvertAll(ranks, count => count / ranks[0]),
                isLog: true
            ),
            Plot(
                "Efficiency",
                "speed-up per rank",
                runs.Column("efficiency"),
                Array.ConvertAll(ranks, _ => 1.0),
                isLog: false
            ),
            phases,
            Plot("Peak memory", "MB on the fullest rank", Megabytes("peakBytes"), null, isLog: false),
            Plot("Bytes exchanged", "MB from all ranks", Megabytes("sentBytes"), null, isLog: false),
            Plot(
                "Imbalance",
                "most cells over the mean",
                runs.Column("imbalance"),
                Array.ConvertAll(ranks, _ => 1.0),
                isLog: false
            ),
        ];
    }

    private static Markup Row(JsonElement run) =>
        $"<td>{run.Number("ranks")}{(run.Flag("oversubscribed") ? "*" : "")}</td><td>{run.Number("unknowns"):N0}</td>"
        + $"<td>{run.Number("seconds"):0.00}</td><td>{run.Number("speedUp"):0.00}</td>\n"
        + $"<td>{run.Number("efficiency"):0.00}</td><td>{run.Number("imbalance"):0.00}</td>"
        + $"<td>{run.Megabytes("sentBytes"):0.0}</td>\n"
        + $"<td>{run.Megabytes("peakBytes"):0}</td><td>{(run.Flag("agrees") ? "agree" : "DIFFER")}</td>";
}
