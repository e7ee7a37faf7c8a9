namespace Stekloff.Interop;

/// <summary>What mpiexec or srun tells a process before MPI has started.</summary>
internal static class Launcher
{
    public static int Ranks => First("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS") ?? 1;

    public static int Rank => Ranks == 1 ? 0 : First("OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID") ?? 0;

    public static bool IsPresent => First("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "SLURM_STEP_NUM_TASKS") is not null;

    public static bool UsesOneMachine => !IsPresent || First("OMPI_COMM_WORLD_LOCAL_SIZE") == Ranks;

    private static int? First(params string[] variables)
    {
        foreach (string name in variables)
        {
            if (int.TryParse(Environment.GetEnvironmentVariable(name), out int value))
                return value;
        }

        return null;
    }
}
