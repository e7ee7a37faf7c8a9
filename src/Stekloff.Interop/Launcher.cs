namespace Stekloff.Interop;

/// <summary>What mpiexec or srun tells a process before MPI has started.</summary>
internal static class Launcher
{
    public static int Ranks => First("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS") ?? 1;

    public static int Rank => Ranks == 1 ? 0 : First("OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID") ?? 0;

    public static bool IsPresent =>
        First("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_NUM_TASKS") is not null;

    public static bool UsesOneMachine => !IsPresent || First("OMPI_COMM_WORLD_LOCAL_SIZE") == Ranks;

    /// <summary>
    /// In the shell of "srun --pty bash", SLURM's variables describe the shell's own step. A task that srun starts from
    /// that shell inherits its terminal's port too, but is the task itself.
    /// </summary>
    private static bool IsTypedAtShell =>
        Number("SLURM_PTY_PORT") is not null && Number("SLURM_TASK_PID") != Environment.ProcessId;

    private static int? First(params string[] variables)
    {
        foreach (string name in variables)
        {
            if (Number(name) is int value && !(name.StartsWith("SLURM_", StringComparison.Ordinal) && IsTypedAtShell))
                return value;
        }

        return null;
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int value) ? value : null;
}
