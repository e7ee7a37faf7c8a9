using System.Text;
using System.Text.Json;
using Stekloff.Cases;

namespace Stekloff.Results;

/// <summary>result.json and eigenvalues.csv.</summary>
internal static class ResultFormats
{
    public const int FormatVersion = 1;

    public static byte[] Json(Result result) => JsonOutput.Document(writer =>
    {
        writer.WriteStartObject();
        writer.WriteNumber("formatVersion", FormatVersion);
        writer.WriteNumber("ranks", result.CellsPerRank.Length);
        writer.WriteNumber("unknowns", result.Unknowns);
        writer.WriteBoolean("trusted", result.Trusted);
        if (result.Strategy is not null)
            writer.WriteString("strategy", result.Strategy);
        WriteEigenvalues(writer, result.Eigenvalues);
        writer.WriteObjects("stages", result.Stages, stage =>
        {
            writer.WriteString("name", stage.Name);
            writer.WriteNumber("unknowns", stage.Unknowns);
            writer.WriteNumber("order", stage.Order);
            if (stage.Iterations is int iterations)
                writer.WriteNumber("iterations", iterations);
            WriteEigenvalues(writer, stage.Eigenvalues);
        });
        writer.WriteObjects("regions", result.Regions, region =>
        {
            writer.WriteNumbers("center", region.Centre);
            writer.WriteNumber("halfWidth", region.HalfWidth);
            writer.WriteNumber("unknowns", region.Unknowns);
            writer.WriteNumbers("ranks", Array.ConvertAll(region.Ranks, rank => (double)rank));
            writer.WriteNumber("startSeconds", region.StartSeconds);
            writer.WriteNumber("endSeconds", region.EndSeconds);
        });
        writer.WriteNumbers("cellsPerRank", result.CellsPerRank);
        writer.WriteNumbers("peakBytesPerRank", result.PeakBytesPerRank);
        writer.WriteStartObject("timings");
        foreach ((string phase, PhaseTime time) in result.Timings)
        {
            writer.WriteStartObject(phase);
            writer.WriteNumber("min", time.Min);
            writer.WriteNumber("mean", time.Mean);
            writer.WriteNumber("max", time.Max);
            writer.WriteEndObject();
        }
        writer.WriteEndObject();
        writer.WriteStartArray("warnings");
        foreach (string warning in result.Warnings)
            writer.WriteStringValue(warning);
        writer.WriteEndArray();

        // An absolute path lets the case run again from anywhere.
        MeshSettings mesh = result.Case.Mesh;
        writer.WritePropertyName("case");
        CaseKeys.Write(writer, result.Case with { Mesh = mesh with { File = mesh.File is null ? null : Path.GetFullPath(mesh.File) } });
        writer.WriteEndObject();
    });

    public static byte[] Csv(Result result)
    {
        var text = new StringBuilder("index,re,im,errorEstimate,trusted\n");
        foreach (Eigenvalue eigenvalue in result.Eigenvalues)
        {
            string estimate = eigenvalue.ErrorEstimate is double error ? Text.Number(error) : "";
            text.Append($"{eigenvalue.Index},{Text.Number(eigenvalue.Value.Real)},{Text.Number(eigenvalue.Value.Imaginary)},{estimate},{(result.Trusted ? "true" : "false")}\n");
        }
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static void WriteEigenvalues(Utf8JsonWriter writer, IEnumerable<Eigenvalue> eigenvalues) => writer.WriteObjects("eigenvalues", eigenvalues, eigenvalue =>
    {
        writer.WriteNumber("index", eigenvalue.Index);
        writer.WriteNumber("re", eigenvalue.Value.Real);
        writer.WriteNumber("im", eigenvalue.Value.Imaginary);
        if (eigenvalue.ErrorEstimate is double error)
            writer.WriteNumber("errorEstimate", error);
        else
            writer.WriteNull("errorEstimate");
    });
}
