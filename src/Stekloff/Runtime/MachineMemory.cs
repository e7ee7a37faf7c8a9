using System.Globalization;

namespace Stekloff.Runtime;

/// <summary>What Linux and SLURM say about memory, and giving some back.</summary>
internal static class MachineMemory
{
    /// <summary>With fewer on a rank, a step leaves too little garbage to be worth a collection.</summary>
    private const int FewestCellsToRelease = 100_000;

    /// <summary>This process's highest resident size so far.</summary>
    public static double Peak() => Kilobytes("/proc/self/status", "VmHWM:") ?? 0;

    /// <summary>
    /// Returns dead arrays to the system, between steps that each leave large ones. The collector would let them pile
    /// up to several times the live ones.
    /// </summary>
    /// <param name="cells">That this rank works on.</param>
    public static void Release(int cells)
    {
        if (cells >= FewestCellsToRelease)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>The least of the machine's memory, its control groups' limits, and a SLURM job's allocation.</summary>
    public static double Available()
    {
        double least = Kilobytes("/proc/meminfo", "MemTotal:") ?? double.PositiveInfinity;
        foreach (string line in Lines("/proc/self/cgroup"))
        {
            if (line.Split(':', 3) is not [_, "" or "memory", string group] parts)
                continue;
            for (string? folder = group; folder is not null; folder = Path.GetDirectoryName(folder))
            {
                string file =
                    parts[1].Length == 0
                        ? $"/sys/fs/cgroup{folder}/memory.max"
                        : $"/sys/fs/cgroup/memory{folder}/memory.limit_in_bytes";
                least = Math.Min(least, Positive(Lines(file).FirstOrDefault()) ?? least);
            }
        }
        static double? Variable(string name) => Positive(Environment.GetEnvironmentVariable(name));
        double? megabytes = Variable("SLURM_MEM_PER_NODE")
            ?? Variable("SLURM_MEM_PER_CPU") * Variable("SLURM_CPUS_ON_NODE");
        return Math.Min(least, megabytes * (1 << 20) ?? least);
    }

    private static double? Kilobytes(string file, string label) =>
        1024
        * Positive(
            Array.Find(Lines(file), line => line.StartsWith(label, StringComparison.Ordinal))?[label.Length..^2]
        );

    private static double? Positive(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value > 0
            ? value
            : null;

    private static string[] Lines(string file) => File.Exists(file) ? File.ReadAllLines(file) : [];
}
