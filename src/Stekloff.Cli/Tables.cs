using System.Text.Json;
using Stekloff.Output.Reports;
using Stekloff.Output.Results;

namespace Stekloff.Cli;

/// <summary>What goes to standard output, in plain columns that a script can read too.</summary>
internal static class Tables
{
    public static string Eigenvalues(Result result)
    {
        var table = new StringWriter();
        bool estimated = result.Eigenvalues[0].ErrorEstimate is not null;
        table.WriteLine($"{"index", 5}{"re", 20}{"im", 20}{(estimated ? "  error estimate" : "")}");
        foreach (Eigenvalue eigenvalue in result.Eigenvalues)
            table.WriteLine(
                $"{eigenvalue.Index, 5}{Parts(eigenvalue.Value)}"
                    + $"{(estimated ? $"{eigenvalue.ErrorEstimate, 16:0.0e+00}" : "")}{Mark(result.Trusted)}"
            );
        if (result.Eigenvalues[0].Derivatives is null)
            return table.ToString();

        table.WriteLine($"\n{"index", 5}{"re", 20}{"im", 20}  derivative by");
        foreach (Eigenvalue eigenvalue in result.Eigenvalues)
        {
            table.WriteLine(
                $"{eigenvalue.Index, 5}{Parts(eigenvalue.Derivatives!.Wavenumber)}  wavenumber{Mark(result.Trusted)}"
            );
            foreach ((string region, Complex value) in eigenvalue.Derivatives.Index)
                table.WriteLine(
                    $"{eigenvalue.Index, 5}{Parts(value)}  index of {Text.Quote(region)}{Mark(result.Trusted)}"
                );
        }

        return table.ToString();
    }

    public static string Fit(Result result)
    {
        var table = new StringWriter();
        table.WriteLine($"{"re", 20}{"im", 20}{"error of re", 13}{"error of im", 13}  region");
        foreach (FittedIndex index in result.Fit!.Fitted)
        {
            string errors = index.StandardError is Complex error
                ? $"{error.Real, 13:0.0e+00}{error.Imaginary, 13:0.0e+00}"
                : $"{"-", 13}{"-", 13}";
            table.WriteLine(
                $"{Parts(index.Value)}{errors}  {Text.Quote(index.Region)}"
                    + $"{(index.IsDetermined ? Mark(result.Trusted) : "  undetermined")}"
            );
        }

        return table.ToString();
    }

    public static string Sweep(JsonElement json)
    {
        var table = new StringWriter();
        string Cells(JsonElement[] texts) =>
            string.Concat(texts.Select(text => $" {text.ToString().ReplaceLineEndings(" "), 21}"));
        table.WriteLine($"{"point", 5}{Cells(json.Items("keys"))}{"index", 7}{"re", 20}{"im", 20}");
        foreach (JsonElement point in json.Items("points"))
        {
            string start = $"{point.Number("point"), 5}{Cells(point.Items("values"))}";
            if (point.Has("error"))
                table.WriteLine($"{start}  failed");
            foreach (JsonElement value in point.Items("eigenvalues"))
                table.WriteLine(
                    $"{start}{value.Number("index"), 7}{Parts(value.AsComplex())}{Mark(point.Flag("trusted"))}"
                );
        }

        return table.ToString();
    }

    public static string Scale(JsonElement json) =>
        $"{"ranks", 5}{"unknowns", 13}{"seconds", 10}{"speed-up", 10}{"efficiency", 12}{"imbalance", 11}{"MB sent", 10}{"MB per rank", 13}\n"
        + string.Concat(
            json.Items("runs")
                .Select(run =>
                    $"{run.Number("ranks"), 5}{run.Number("unknowns"), 13}{run.Number("seconds"), 10:F2}{run.Number("speedUp"), 10:F2}"
                    + $"{run.Number("efficiency"), 12:F2}"
                    + $"{run.Number("imbalance"), 11:F2}{run.Number("sentBytes") / 1e6, 10:F1}"
                    + $"{run.Number("peakBytes") / 1e6, 13:F0}"
                    + $"{(run.Flag("oversubscribed") ? "  oversubscribed" : "")}"
                    + $"{(run.Flag("agrees") ? "" : "  DIFFERS")}\n"
                )
        );

    private static string Mark(bool trusted) => trusted ? "" : "  doubtful";

    private static string Parts(Complex value) => $" {Digits(value.Real), 19} {Digits(value.Imaginary), 19}";

    private static string Digits(double value)
    {
        bool isOrdinary = Math.Abs(value) is < 1e-13 or (>= 1e-4 and < 1e6);
        return isOrdinary ? (Math.Round(value, 12) + 0.0).ToString("F12") : value.ToString("0.000000000e+00");
    }
}
