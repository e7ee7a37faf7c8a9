using System.Runtime.Intrinsics.X86;

namespace Stekloff.Interop;

/// <summary>MPI from start to end, with PETSc's builds started inside it on first use. One per process.</summary>
internal sealed class MpiRuntime : IDisposable
{
    private readonly MPI.Environment _environment;
    private readonly string[] _petscOptions;
    private Petsc? _real;
    private Petsc? _complex;

    public MpiRuntime(IEnumerable<string> petscOptions)
    {
        _petscOptions = [.. petscOptions];
        Adapter.Install();
        ChooseDefaults();
        string[]? noArguments = null;
        _environment = new MPI.Environment(ref noArguments, MPI.Threading.Funneled);
        World = new Comm(MPI.Communicator.world);
    }

    public Comm World { get; }

    /// <summary>
    /// The build for a problem of this scalar type; the complex one serves real problems where it is the only one.
    /// Collective over the world the first time.
    /// </summary>
    public Petsc PetscFor(bool complex) => complex || !Petsc.IsInstalled(complex: false)
        ? _complex ??= new Petsc(complex: true, _petscOptions)
        : _real ??= new Petsc(complex: false, _petscOptions);

    /// <summary>Options that no solver has read, which usually means a misspelling.</summary>
    public IEnumerable<string> UnusedOptions() => _petscOptions
        .Where(word => word.Length > 1 && word[0] == '-' && char.IsLetter(word[1]))
        .Where(name => _real?.HasUsed(name) != true && _complex?.HasUsed(name) != true);

    public void Dispose()
    {
        _complex?.Dispose();
        _real?.Dispose();
        _environment.Dispose();
    }

    private static void ChooseDefaults()
    {
        Adapter.DefaultEnvironment("OPENBLAS_NUM_THREADS", "1");
        Adapter.DefaultEnvironment("OMP_NUM_THREADS", "1");

        // On a processor newer than itself, OpenBLAS falls back on kernels from before AVX.
        if (Avx2.IsSupported && Fma.IsSupported)
            Adapter.DefaultEnvironment("OPENBLAS_CORETYPE", Avx512BW.VL.IsSupported && Avx512DQ.IsSupported ? "SkylakeX" : "Haswell");

        string? ranks = Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_SIZE");
        bool launched = ranks is not null || IsSet("PMIX_RANK") || IsSet("PMI_RANK") || IsSet("SLURM_STEP_ID");
        if (!launched)
            Adapter.DefaultEnvironment("OMPI_MCA_ess_singleton_isolated", "1");

        // On one machine, searching for network fabrics only delays the start.
        if (!launched || (ranks is not null && ranks == Environment.GetEnvironmentVariable("OMPI_COMM_WORLD_LOCAL_SIZE")))
        {
            Adapter.DefaultEnvironment("OMPI_MCA_pml", "ob1");
            Adapter.DefaultEnvironment("OMPI_MCA_btl", "self,vader");
        }

        static bool IsSet(string name) => Environment.GetEnvironmentVariable(name) is not null;
    }
}
