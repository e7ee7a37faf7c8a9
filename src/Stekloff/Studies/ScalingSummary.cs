using System.Text.Json;
using Stekloff.Output.Reports;
using Stekloff.Output.Results;

namespace Stekloff.Studies;

/// <summary>One run of a scaling study.</summary>
/// <param name="WallSeconds">Of the whole launch.</param>
internal sealed record ScalingRun(StoredRun Result, double WallSeconds)
{
    public JsonElement Json => Result.Json;
}

/// <summary>scale.json and scale.csv, which compare each run with the first.</summary>
internal static class ScalingSummary
{
    /// <summary>Relatively. The iterative solves' tolerances leave less than this between runs on one mesh.</summary>
    private const double SameMeshAgreement = 1e-8;

    /// <summary>Between different meshes with no estimates. It catches a wrong eigenvalue, and no more.</summary>
    private const double RoughAgreement = 0.05;

    public static byte[] Json(List<ScalingRun> runs, bool isWeak, IEnumerable<string> failures) =>
        JsonOutput.Document(writer =>
        {
            JsonElement first = runs[0].Json;
            List<string> doubts = [.. failures];
            writer.WriteStartObject();
            writer.WriteNumber("formatVersion", ResultFormats.FormatVersion);
            writer.WriteBoolean("weak", isWeak);
            writer.WriteObjects("runs", runs, run =>
            {
                JsonElement json = run.Json;
                double ranks = run.Json.Number("ranks");
                double[] PerRank(string name) => json.Items($"{name}PerRank").Column();
                double speedUp =
                    Report.Seconds(first)
                    / Report.Seconds(json)
                    * (isWeak ? json.Number("unknowns") / first.Number("unknowns") : 1);
                (double difference, bool agrees) = Compare(first, json, isWeak);
                if (!agrees)
                    doubts.Add($"On {ranks} ranks, an eigenvalue differs from the first run's by {difference:0.0e+0}.");
                if (!json.Flag("trusted"))
                    doubts.Add($"On {ranks} ranks, the eigenvalues are doubtful.");
                writer.WriteNumber("ranks", ranks);
                writer.WriteBoolean("oversubscribed", json.Flag("oversubscribed"));
                writer.WriteNumber("unknowns", json.Number("unknowns"));
                writer.WriteNumber("seconds", Report.Seconds(json));
                writer.WriteNumber("wallSeconds", run.WallSeconds);
                writer.WriteNumber("speedUp", speedUp);
                writer.WriteNumber("efficiency", speedUp * first.Number("ranks") / ranks);
                writer.WriteNumber("imbalance", PerRank("cells").Max() / PerRank("cells").Average());
                writer.WriteNumber("sentBytes", PerRank("sentBytes").Sum());
                writer.WriteNumber("messages", PerRank("messages").Sum());
                writer.WriteNumber("reductions", PerRank("reductions").Max());
                writer.WriteNumber("peakBytes", PerRank("peakBytes").Max());
                writer.WriteNumber("totalPeakBytes", PerRank("peakBytes").Sum());
                writer.WriteNumber("difference", difference);
                writer.WriteBoolean("agrees", agrees);
                JsonElement timings = json.GetProperty("timings");
                writer.WriteObject("phases", () =>
                    Array.ForEach([.. timings.Names().Except(["total"])], name =>
                        writer.WriteNumber(name, timings.GetProperty(name).Number("max"))
                    )
                );
            });
            writer.WriteBoolean("trusted", doubts.Count == 0);
            string[] shared =
            [
                .. runs.Where(run => run.Json.Flag("oversubscribed")).Select(run => run.Json.Words("ranks")),
            ];
            writer.WriteStrings(
                "warnings",
                shared.Length == 0
                    ? doubts
                    :
                    [
                        .. doubts,
                        $"On {string.Join(", ", shared)} ranks there were more ranks than cores, so those "
                            + "times say nothing about scaling.",
                    ]
            );
            foreach (string name in (string[])["eigenvalues", "case"])
            {
                writer.WritePropertyName(name);
                runs[^1].Json.GetProperty(name).WriteTo(writer);
            }

            writer.WriteEndObject();
        });

    public static byte[] Csv(JsonElement json)
    {
        JsonElement[] runs = json.Items("runs");
        string[] columns = runs[0].Names()[..^1];
        string[] phases = [.. runs.SelectMany(run => run.GetProperty("phases").Names()).Distinct()];
        var table = new CsvTable([.. columns, .. phases.Select(phase => $"{phase}Seconds")]);
        foreach (JsonElement run in runs)
        {
            object Cell(string name) =>
                run.GetProperty(name).ValueKind == JsonValueKind.Number ? run.Number(name) : run.Flag(name);
            table.Add([
                .. columns.Select(Cell),
                .. phases.Select(phase => (object)run.GetProperty("phases").Number(phase)),
            ]);
        }

        return table.ToBytes();
    }

    /// <summary>
    /// On one mesh the runs must agree to rounding. On different ones, to their estimates or else to a few per cent.
    /// </summary>
    private static (double Difference, bool Agrees) Compare(JsonElement first, JsonElement other, bool isWeak)
    {
        bool meshesDiffer = isWeak || first.Number("unknowns") != other.Number("unknowns");
        double largest = 0;
        bool agrees = true;
        foreach ((JsonElement a, JsonElement b) in first.Items("eigenvalues").Zip(other.Items("eigenvalues")))
        {
            double distance = (a.AsComplex() - b.AsComplex()).Magnitude;
            double scale = Math.Max(1, a.AsComplex().Magnitude);
            double estimates = 2 * (a.Number("errorEstimate") + b.Number("errorEstimate"));
            double meshAllowance = double.IsNaN(estimates) ? RoughAgreement * scale : estimates;
            agrees &= distance <= SameMeshAgreement * scale + (meshesDiffer ? meshAllowance : 0);
            largest = Math.Max(largest, distance);
        }

        return (largest, agrees);
    }
}
