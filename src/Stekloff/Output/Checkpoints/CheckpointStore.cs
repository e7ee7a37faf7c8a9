using Stekloff.Methods.Parts;
using Stekloff.Output.Results;

namespace Stekloff.Output.Checkpoints;

/// <summary>
/// The last checkpoint of a run: a piece from each rank, and a manifest that names them. Replacing the manifest is the
/// one step that makes new pieces count, so a run may die at any moment. Every method is collective.
/// </summary>
internal sealed class CheckpointStore(Comm comm, OutputFolder output, Func<CaseIdentity> identify)
{
    private const string Manifest = "manifest";

    /// <summary>A serial number passes through a double, and has twelve hexadecimal digits in a piece's name.</summary>
    private const int SerialBits = 48;

    private readonly string _folder = FolderIn(output);

    private CaseIdentity Identity => field ??= identify();

    public static string FolderIn(OutputFolder output) => Path.Combine(output.Location, "checkpoint");

    public static string ManifestIn(OutputFolder output) => Path.Combine(FolderIn(output), Manifest);

    /// <summary>Null if there is none.</summary>
    public Checkpoint? Load()
    {
        string path = Path.Combine(_folder, Manifest);
        int version = 0;
        byte[] manifest = comm.FromRoot(() => File.Exists(path) ? SealedFile.Read(path, out version) : []);
        if (manifest.Length == 0)
            return null;
        BinaryReader reader = SealedFile.Reader(manifest);
        comm.Together(() => Identity.Confirm(reader, _folder));
        long serial = reader.ReadInt64();
        int count = reader.ReadInt32();
        int First(int rank) => (int)((long)rank * count / comm.Size);
        int[] mine = [.. Enumerable.Range(First(comm.Rank), First(comm.Rank + 1) - First(comm.Rank))];
        byte[][] pieces = comm.Together(() =>
            Array.ConvertAll(mine, piece => SealedFile.Read(PiecePath(serial, piece)))
        );
        return new Checkpoint((int)comm.Max(version), reader, pieces);
    }

    public void Save(Action<BinaryWriter> writeState, Action<BinaryWriter> writePiece)
    {
        long serial = (long)comm.Max(Random.Shared.NextInt64(1L << SerialBits));
        output.Guard(true, () => SealedFile.Write(PiecePath(serial, comm.Rank), writePiece));
        output.Guard(comm.IsRoot, () =>
        {
            SealedFile.Write(Path.Combine(_folder, Manifest), writer =>
            {
                Identity.Write(writer);
                writer.Write(serial);
                writer.Write(comm.Size);
                writeState(writer);
            });
            RemovePieces(keep: $"piece-{serial:x12}-");
        });
    }

    /// <summary>For a run whose results are in place.</summary>
    public void Clear() => output.Guard(comm.IsRoot && Directory.Exists(_folder), () =>
        {
            File.Delete(Path.Combine(_folder, Manifest));
            File.Delete(Path.Combine(_folder, $"{Manifest}.part"));
            RemovePieces(keep: null);
            if (Directory.GetFileSystemEntries(_folder).Length == 0)
                Directory.Delete(_folder);
        });

    private string PiecePath(long serial, int piece) => Path.Combine(_folder, $"piece-{serial:x12}-{piece}");

    private void RemovePieces(string? keep)
    {
        foreach (string file in Directory.GetFiles(_folder, "piece-????????????-*"))
        {
            if (keep is null || !Path.GetFileName(file).StartsWith(keep, StringComparison.Ordinal))
                File.Delete(file);
        }
    }
}
