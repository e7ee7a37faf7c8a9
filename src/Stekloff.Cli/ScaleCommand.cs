using System.Diagnostics;
using Stekloff.Cases;
using Stekloff.Output.Reports;
using Stekloff.Output.Results;
using Stekloff.Studies;

namespace Stekloff.Cli;

/// <summary>Launches one solve for each number of ranks, and gathers their results.</summary>
internal sealed class ScaleCommand(CaseArguments arguments, string rankList, bool isWeak)
{
    /// <summary>More than any machine has, so a larger count is a slip of the finger.</summary>
    private const int MostRanks = 1 << 24;

    private readonly string _folder = arguments.Folder(isWeak ? "-weak" : "-strong");

    private readonly int[] _ranks = ParseRanks(rankList);

    /// <summary>The distinct numbers of a list such as 1,2,4, ascending.</summary>
    public static int[] ParseRanks(string list)
    {
        var counts = new SortedSet<int>();
        foreach (string word in list.Split(','))
        {
            if (!int.TryParse(word, out int count) || count is < 1 or > MostRanks)
                throw new InputException(
                    $"--ranks must list positive whole numbers, such as 1,2,4, not {Text.Quote(list)}."
                );
            counts.Add(count);
        }
        return [.. counts];
    }

    public int Run(bool submit)
    {
        if (Launcher.Ranks > 1)
            throw new InputException("scale starts its own ranks. Run it without mpiexec or srun.");
        CaseDefinition given = CaseDefinition.Load(arguments.File, arguments.Settings);
        CaseDefinition definition = CaseDefaults.Complete(given, _ => { });
        if (isWeak && definition.Method.Name is "auto" or "adaptive")
            throw definition.Error(
                $"--weak enlarges the mesh, but {definition.Method.Name} chooses its own. "
                    + "Set method.name to multigrid-correction or another fixed scheme."
            );
        using var folder = new OutputFolder(null, _folder);
        return submit ? Submit() : Study(definition, folder);
    }

    private string[] Arguments(string folder, IEnumerable<string> moreSettings) =>
        [
            Path.GetFullPath(arguments.File),
            .. arguments.Settings.Concat(moreSettings).SelectMany(setting => new[] { "--set", setting }),
            "--output",
            folder,
            "--",
            .. arguments.PetscOptions,
        ];

    private int Submit()
    {
        string jobs = Environment.GetEnvironmentVariable("STEKLOFF_JOBS")
            ?? (File.Exists("jobs/site.sh") ? "jobs" : Path.Combine(AppContext.BaseDirectory, "jobs"));
        string script = Path.GetFullPath(Path.Combine(jobs, isWeak ? "weak-scaling.sbatch" : "strong-scaling.sbatch"));
        if (!File.Exists(script))
            throw new InputException(
                $"The job script {script} is missing. Set STEKLOFF_JOBS to your copy of the jobs folder."
            );
        (int status, string output) = ChildProcess.Run(
            [
                "sbatch",
                $"--ntasks={_ranks[^1]}",
                script,
                "--ranks",
                string.Join(',', _ranks),
                .. Arguments(_folder, []),
            ],
            "Use --submit on a login node of a SLURM cluster, or leave it out to run here.",
            defaults:
            [
                $"STEKLOFF_JOBS={Path.GetDirectoryName(script)}",
                .. ChildProcess.Self is [string self] ? [$"STEKLOFF={self}"] : Array.Empty<string>(),
            ]
        );
        Console.Write(output);
        return status == 0 ? ExitStatus.Done : ExitStatus.Failed;
    }

    private int Study(CaseDefinition definition, OutputFolder folder)
    {
        string[] launcher = LauncherWords();
        List<ScalingRun> runs = [];
        List<string> failures = [];
        foreach (int count in _ranks)
        {
            string[] growth =
                isWeak && runs is [var first, ..]
                    ? WeakScaling.Enlarge(definition, (int)first.Json.Number("dimension"), (double)count / _ranks[0])
                    : [];
            string own = Path.Combine(_folder, $"ranks-{count}");
            string result = Path.Combine(own, ResultFormats.FileName);
            DateTime before = File.GetLastWriteTimeUtc(result);
            var clock = Stopwatch.StartNew();
            (int status, _) = ChildProcess.Run(
                [.. launcher, "-n", $"{count}", .. ChildProcess.Self, "solve", .. Arguments(own, growth)],
                "Load your MPI, or set STEKLOFF_LAUNCHER to the command that starts ranks, such as srun.",
                defaults:
                [
                    "OMPI_MCA_rmaps_base_oversubscribe=1",
                    "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe",
                    "OMPI_MCA_orte_execute_quiet=1",
                ]
            );
            double seconds = clock.Elapsed.TotalSeconds;
            if (status is ExitStatus.Done or ExitStatus.Untrusted && File.GetLastWriteTimeUtc(result) != before)
                runs.Add(new ScalingRun(StoredRun.Load(result), seconds));
            else if (runs.Count == 0)
                return status is ExitStatus.BadInput or ExitStatus.Untrusted
                    ? status
                    : throw new SetupException(
                        $"The first run, on {Text.Count(count, "rank")}, ended with status {status}. "
                            + $"Check that {launcher[0]} can start it."
                    );
            else
                failures.Add($"The run on {count} ranks ended with status {status}, and is left out.");
        }

        return Publish(runs, failures, folder);
    }

    private int Publish(List<ScalingRun> runs, List<string> failures, OutputFolder folder)
    {
        var summary = new StoredRun(
            _folder,
            StoredRun.ScaleName,
            ScalingSummary.Json(runs, isWeak, failures),
            runs[^1].Result.Pictures
        );
        folder.Stage("scale.csv", () => ScalingSummary.Csv(summary.Json));
        folder.Stage("scale.svg", () => Chart.File(ScaleSection.Charts(summary.Json)));
        folder.Stage(Report.FileName, () => Report.Page([summary]));
        folder.Stage(StoredRun.ScaleName, () => summary.Summary);
        folder.Commit();
        Console.Write(Tables.Scale(summary.Json));
        SolveCommand.Warn(null, summary.Json.Items("warnings").Select(warning => warning.ToString()));
        Console.Error.WriteLine($"The study is in {_folder}");
        if (failures.Count > 0)
            return ExitStatus.Failed;
        return summary.Json.Flag("trusted") ? ExitStatus.Done : ExitStatus.Untrusted;
    }

    private static string[] LauncherWords()
    {
        string command = Environment.GetEnvironmentVariable("STEKLOFF_LAUNCHER") ?? "";
        string[] words = command.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return words.Length > 0 ? words : ["mpiexec"];
    }
}
