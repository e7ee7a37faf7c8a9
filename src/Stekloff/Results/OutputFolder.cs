using System.Text.RegularExpressions;

namespace Stekloff.Results;

/// <summary>
/// Files are written under temporary names and renamed only when every rank has written all of its own, so a failed
/// run leaves earlier results as they were. Every method but <see cref="Dispose"/> is collective.
/// </summary>
internal sealed partial class OutputFolder : IDisposable
{
    private readonly Comm _comm;
    private readonly string _path;
    private readonly List<string> _staged = [];

    /// <summary>Fails now, before any computing, if the folder cannot be written.</summary>
    public OutputFolder(Comm comm, string path)
    {
        (_comm, _path) = (comm, path);
        Guard(comm.IsRoot, () =>
        {
            Directory.CreateDirectory(path);
            File.Create(Temporary("probe"), 1, FileOptions.DeleteOnClose).Dispose();
        });
    }

    public void Stage(string name, bool onThisRank, Action<Stream> write) => Guard(onThisRank, () =>
    {
        if (Directory.Exists(Path.Combine(_path, name)))
            throw new IOException($"{name} is a folder there.");
        _staged.Add(name);
        using FileStream stream = File.Create(Temporary(name));
        write(stream);
        stream.Flush(flushToDisk: true);
    });

    /// <summary>Puts the staged files in place, the first rank's last, and removes an earlier run's eigenfunctions.</summary>
    /// <param name="fieldPieces">Which ranks' pieces this run wrote, or null if it wrote no eigenfunctions.</param>
    public void Commit(int[]? fieldPieces)
    {
        void Move() => _staged.ForEach(name => File.Move(Temporary(name), Path.Combine(_path, name), overwrite: true));
        Guard(!_comm.IsRoot, Move);
        Guard(_comm.IsRoot, () =>
        {
            Move();
            string[] current = fieldPieces is null ? [] : [FieldFiles.IndexName, .. fieldPieces.Select(FieldFiles.PieceName)];
            foreach (string file in Directory.GetFiles(_path, "eigenfunctions*"))
            {
                if (FieldFile().IsMatch(Path.GetFileName(file)) && !current.Contains(Path.GetFileName(file)))
                    File.Delete(file);
            }
        });
        _staged.Clear();
    }

    public void Dispose() => _staged.ForEach(name => File.Delete(Temporary(name)));

    [GeneratedRegex(@"^eigenfunctions(\.pvtu|-\d+\.vtu)$")]
    private static partial Regex FieldFile();

    private string Temporary(string name) => Path.Combine(_path, $".{name}.{Environment.ProcessId}.part");

    private void Guard(bool onThisRank, Action work) => _comm.Together(() =>
    {
        try
        {
            if (onThisRank)
                work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Results cannot be written to {_path}: {error.Message} Free some space, or choose another folder with --output.");
        }
    });
}
