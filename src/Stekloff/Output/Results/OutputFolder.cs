using System.Text.RegularExpressions;

namespace Stekloff.Output.Results;

/// <summary>
/// Files are written under temporary names and renamed only when every rank has written all of its own, so a failed
/// run leaves earlier results as they were. Every method but <see cref="Dispose"/> is collective.
/// </summary>
internal sealed partial class OutputFolder : IDisposable
{
    private readonly Comm? _comm;
    private readonly DateTime _opened = DateTime.UtcNow;
    private readonly List<string> _staged = [];

    /// <summary>Fails now, before any computing, if the folder cannot be written.</summary>
    /// <param name="comm">Null in a command that needs no MPI.</param>
    public OutputFolder(Comm? comm, string path)
    {
        _comm = comm;
        Location = path;
        Guard(true, () =>
        {
            Directory.CreateDirectory(path);
            File.Create(Temporary($"probe-{comm?.Rank}"), 1, FileOptions.DeleteOnClose).Dispose();
        });
    }

    public string Location { get; }

    private bool IsRoot => _comm?.IsRoot ?? true;

    /// <summary>A file that the first rank makes.</summary>
    public void Stage(string name, Func<byte[]> content) => Stage(name, IsRoot, stream => stream.Write(content()));

    public void Stage(string name, bool onThisRank, Action<Stream> write) => Guard(onThisRank, () =>
        {
            if (Directory.Exists(Path.Combine(Location, name)))
                throw new IOException($"{name} is a folder there.");
            _staged.Add(name);
            using FileStream stream = File.Create(Temporary(name));
            write(stream);
            stream.Flush(flushToDisk: true);
        });

    /// <summary>
    /// Puts the staged files in place, the first rank's last, and removes what killed runs have left.
    /// </summary>
    /// <param name="isOutdated">Picks, by name, files of an earlier run that this one has not replaced.</param>
    public void Commit(Predicate<string>? isOutdated = null)
    {
        void Move() =>
            _staged.ForEach(name => File.Move(Temporary(name), Path.Combine(Location, name), overwrite: true));
        Guard(!IsRoot, Move);
        Guard(IsRoot, () =>
        {
            Move();
            foreach (string file in Directory.GetFiles(Location))
            {
                string name = Path.GetFileName(file);
                bool isDebris =
                    name.EndsWith(".part", StringComparison.Ordinal)
                    && TemporaryName().IsMatch(name)
                    && File.GetLastWriteTimeUtc(file) < _opened;
                if (isDebris || (!_staged.Contains(name) && isOutdated?.Invoke(name) == true))
                    File.Delete(file);
            }
        });
        _staged.Clear();
    }

    public void Dispose() => _staged.ForEach(name => File.Delete(Temporary(name)));

    /// <summary>Runs work on the folder's files. If it fails on any rank, it does so on all.</summary>
    /// <param name="group">The ranks that call, if not all.</param>
    public void Guard(bool onThisRank, Action work, Comm? group = null)
    {
        void Attempt()
        {
            try
            {
                if (onThisRank)
                    work();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new InputException(
                    $"Results cannot be written to {Location}: {error.Message.TrimEnd('.')}. "
                        + "Free some space, or choose another folder with --output."
                );
            }
        }

        if ((group ?? _comm) is Comm comm)
            comm.Together(Attempt);
        else
            Attempt();
    }

    [GeneratedRegex(@"^\.[\w.-]+\.\d+\.part$")]
    private static partial Regex TemporaryName();

    private string Temporary(string name) => Path.Combine(Location, $".{name}.{Environment.ProcessId}.part");
}
