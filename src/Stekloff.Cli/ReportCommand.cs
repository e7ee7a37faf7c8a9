using Stekloff.Output.Reports;
using Stekloff.Output.Results;

namespace Stekloff.Cli;

internal static class ReportCommand
{
    public static int Run(string[] folders, string? output)
    {
        byte[] page = Report.Page([.. folders.Select(StoredRun.Load)]);
        string path = Path.GetExtension(output)?.ToLowerInvariant() is ".html" or ".htm"
            ? output!
            : Path.Combine(output ?? "", Report.FileName);
        using var folder = new OutputFolder(null, Path.GetDirectoryName(Path.GetFullPath(path))!);
        folder.Stage(Path.GetFileName(path), () => page);
        folder.Commit();
        Console.Error.WriteLine($"Wrote {path}");
        return ExitStatus.Done;
    }
}
