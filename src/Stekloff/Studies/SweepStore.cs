using System.Text.Json;
using Stekloff.Output.Checkpoints;
using Stekloff.Output.Reports;
using Stekloff.Output.Results;

namespace Stekloff.Studies;

/// <summary>Each point of a sweep in a checkpoint file of its own, written as soon as it is solved.</summary>
internal sealed class SweepStore(OutputFolder output, CaseIdentity identity)
{
    private const string PointPrefix = "point-";

    private readonly string _folder = CheckpointStore.FolderIn(output);

    public static string ManifestIn(OutputFolder output) => Path.Combine(CheckpointStore.FolderIn(output), "sweep");

    /// <summary>
    /// The numbers of the points that need no solving. Without resuming there are none, and old files go. Collective.
    /// </summary>
    public int[] Open(Comm world, bool resume)
    {
        string manifest = ManifestIn(output);
        int[] Done()
        {
            if (!resume || !File.Exists(manifest))
                return [];
            identity.Confirm(SealedFile.Reader(SealedFile.Read(manifest)), _folder);
            return
            [
                .. PointFiles()
                    .Select(file => int.Parse(Path.GetFileName(file)[PointPrefix.Length..]))
                    .Where(number => !Read(number).Has("error")),
            ];
        }

        int[] done = Bytes.As<int>(world.FromRoot(() => Bytes.Of<int>(Done()))).ToArray();
        output.Guard(world.IsRoot && done.Length == 0, () =>
        {
            Array.ForEach(Directory.Exists(_folder) ? PointFiles() : [], File.Delete);
            SealedFile.Write(manifest, identity.Write);
        });
        return done;
    }

    /// <summary>Collective over the group.</summary>
    /// <param name="result">Null if the point failed.</param>
    public void Write(Comm group, SweepPoint point, Result? result, string? error)
    {
        void WriteJson(Utf8JsonWriter writer)
        {
            writer.WriteStartObject();
            writer.WriteNumber("point", point.Number + 1);
            writer.WriteStrings("values", point.Values);
            writer.WriteBoolean("trusted", result?.Trusted ?? false);
            writer.WriteString("error", error);
            writer.WriteNumber("unknowns", result?.Unknowns ?? 0);
            if (result is not null)
                ResultFormats.WriteCompleteness(writer, result);
            ResultFormats.WriteEigenvalues(writer, result?.Eigenvalues ?? []);
            writer.WriteStrings("warnings", result?.Warnings ?? []);
            writer.WriteEndObject();
        }
        void WriteFile() => SealedFile.Write(PathOf(point.Number), file => file.Write(JsonOutput.Document(WriteJson)));
        output.Guard(group.IsRoot, WriteFile, group);
    }

    public JsonElement Read(int number) => JsonInput.Parse(SealedFile.Read(PathOf(number)));

    private string[] PointFiles() =>
        Array.FindAll(Directory.GetFiles(_folder, $"{PointPrefix}*"), file =>
            int.TryParse(Path.GetFileName(file)[PointPrefix.Length..], out _)
        );

    private string PathOf(int number) => Path.Combine(_folder, $"{PointPrefix}{number}");
}
