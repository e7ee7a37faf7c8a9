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
        if (World.Size == 1 && Launcher.Ranks > 1)
        {
            _environment.Dispose();
            throw new SetupException(
                $"{Launcher.Ranks} processes were started, but {Adapter.MpiVersion} sees each one alone, so "
                    + "the launcher belongs to another MPI. "
                    + $"Use that MPI's own mpiexec, give srun the right --mpi, or {NativeFiles.Rebuild}."
            );
        }
    }

    public Comm World { get; }

    /// <summary>
    /// The build for a problem of this scalar type; the complex one serves real problems where it is the only one.
    /// Collective over the world the first time.
    /// </summary>
    public Petsc PetscFor(bool complex) =>
        complex || !Petsc.IsInstalled(complex: false)
            ? _complex ??= Petsc.Start(complex: true, _petscOptions)
            : _real ??= Petsc.Start(complex: false, _petscOptions);

    /// <summary>Options that no solver has read, which usually means a misspelling.</summary>
    public IEnumerable<string> UnusedOptions() =>
        _petscOptions
            .Where(word => word.Length > 1 && word[0] == '-' && char.IsLetter(word[1]))
            .Where(name => _real?.HasUsed(name) != true && _complex?.HasUsed(name) != true);

    public void Dispose()
    {
        World.Dispose();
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
            Adapter.DefaultEnvironment(
                "OPENBLAS_CORETYPE",
                Avx512BW.VL.IsSupported && Avx512DQ.IsSupported ? "SkylakeX" : "Haswell"
            );

        if (!Launcher.IsPresent)
            Adapter.DefaultEnvironment("OMPI_MCA_ess_singleton_isolated", "1");

        // On one machine, searching for network fabrics only delays the start.
        if (Launcher.UsesOneMachine)
        {
            Adapter.DefaultEnvironment("OMPI_MCA_pml", "ob1");
            Adapter.DefaultEnvironment("OMPI_MCA_btl", "self,vader");
        }
    }
}
