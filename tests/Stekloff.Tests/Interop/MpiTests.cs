using System.Reflection;

namespace Stekloff.Tests.Interop;

public class MpiTests : Workspace
{
    [Fact]
    public void TheAdapterDefinesEveryImportOfMpiNet()
    {
        string[] imports =
        [
            .. typeof(MPI.Communicator)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetMethods(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic))
                .Where(method =>
                    method.Attributes.HasFlag(MethodAttributes.PinvokeImpl)
                    && method.Name.StartsWith("MPI_", StringComparison.Ordinal)
                )
                .Select(method => method.Name),
        ];
        string[] defined = Succeed(
            "nm",
            "--dynamic",
            "--defined-only",
            "--format=just-symbols",
            Path.Combine(AppContext.BaseDirectory, "libstekloff_mpi.so")
        )
            .Output.Split('\n');
        Assert.True(imports.Length > 100);
        Assert.Empty(imports.Except(defined));
    }

    [Theory]
    [InlineData(1, 11)]
    [InlineData(2, 12)]
    [InlineData(3, 13)]
    [InlineData(5, 14)]
    public void RandomPartitionsKeepTheirProperties(int ranks, int seed) =>
        Assert.Contains("finished", Succeed("mpiexec", "-n", $"{ranks}", RankChecks, "properties", $"{seed}").Output);

    [Fact]
    public void AnExceptionOnOneRankEndsTheWholeJob()
    {
        Finished run = Run("mpiexec", "-n", "3", RankChecks, "fail-on-last-rank");
        Assert.Equal(1, run.Status);
        Assert.Contains("error: on rank 2: only this rank failed", run.Errors);
        Assert.DoesNotContain("finished", run.Output);
        Assert.DoesNotContain("   at ", run.Errors);
    }

    [Fact]
    public void TheComplexBuildServesRealProblemsWhenItIsAlone()
    {
        foreach (string library in (string[])["libstekloff_mpi.so", "libstekloff_complex.so"])
            File.Copy(Path.Combine(AppContext.BaseDirectory, library), Path.Combine(Folder, library));
        string path = Write(
            "case.json",
            Scattering("cross", "4", 24, "method.name=two-grid", "eigenvalues.count=3").ToJsonString()
        );
        Succeed("env", $"STEKLOFF_NATIVE_DIR={Folder}", Program, "solve", path, "--output", "alone");
        Succeed(Program, "solve", path, "--output", "out");
        new Solved(Path.Combine(Folder, "alone")).AssertNear(LastResult().Values, 1e-9);
    }

    [Fact]
    public void AMissingLibraryIsExplained()
    {
        Finished run = Run("env", $"STEKLOFF_NATIVE_DIR={Folder}", Program, "info");
        Assert.Equal(1, run.Status);
        Assert.Contains("libstekloff_mpi.so is missing. Load MPI and PETSc, and run \"stekloff setup\"", run.Errors);
        Assert.Contains("setup", Succeed("env", $"STEKLOFF_NATIVE_DIR={Folder}", Program, "--help").Output);
    }

    [Fact]
    public void ALauncherOfAnotherMpiIsExplained() =>
        Run("env", "SLURM_STEP_NUM_TASKS=2", "OMPI_MCA_ess_singleton_isolated=1", Program, "info")
            .Expect(1, "the launcher belongs to another MPI");

    [Fact]
    public void ACommandTypedInAShellFromSrunRunsAlone()
    {
        string[] shell = ["SLURM_STEP_NUM_TASKS=8", "SLURM_PROCID=0", "SLURM_PTY_PORT=40000", "SLURM_TASK_PID=1"];
        Assert.Contains("PETSc", Succeed("env", [.. shell, Program, "info"]).Output);
    }

    [Theory]
    [InlineData("-malloc_debug")]
    [InlineData("-log_view", "-log_view_memory")]
    public void PetscMayTraceItsMemory(params string[] options) =>
        Solve(Scattering("square", "4+4i", 8, "element.order=4"), 2, ["--", .. options])
            .AssertNear(Exact.Scattering("square", "4+4i"), 1e-6);

    [Fact]
    public void AFailureOfMumpsIsNotTakenForASingularMatrix() =>
        TrySolve(
                Scattering("square", "4", 8),
                1,
                "--",
                "-st_mat_mumps_icntl_22",
                "1",
                "-st_mat_mumps_ooc_tmpdir",
                "missing"
            )
            .Expect(1, "MUMPS failed with INFOG(1) = -90");

    [Fact]
    public void AFolderThatHoldsNoPetscIsRefused()
    {
        Finished SetUp(params string[] variables) =>
            Run("env", ["-u", "SLEPC_DIR", .. variables, Program, "setup", "--output", "built"]);
        SetUp($"PETSC_DIR={Folder}/mistyped").Expect(1, "Correct PETSC_DIR");
        Directory.CreateDirectory(Path.Combine(Folder, "alone/lib/pkgconfig"));
        Write("alone/lib/pkgconfig/petsc.pc", "");
        SetUp($"PETSC_DIR={Folder}/alone").Expect(1, "Set SLEPC_DIR");
    }

    [SkippableFact]
    public void APetscOfAnotherScalarTypeIsExplained()
    {
        string shim = Path.Combine(
            Environment.GetEnvironmentVariable("STEKLOFF_NATIVE_DIR") ?? Path.GetDirectoryName(Program)!,
            "libstekloff_complex.so"
        );
        string complex = Succeed("ldd", shim).Output.Split().First(word => word.Contains("/libpetsc"));
        string real = Path.Combine(
            Path.GetDirectoryName(complex)!.Replace("complex", "real"),
            Path.GetFileName(complex).Replace("complex", "real")
        );
        Skip.If(
            real == complex || !File.Exists(real),
            "This needs a real PETSc beside the complex one, as Debian has."
        );
        File.CreateSymbolicLink(Path.Combine(Folder, Path.GetFileName(complex)), real);
        Run("env", $"LD_LIBRARY_PATH={Folder}", Program, "solve", WriteCase(Scattering("square", "4+4i", 4)))
            .Expect(1, "built for another scalar type");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void MessagesArriveAsSent(int ranks) =>
        Assert.Contains("finished", Succeed("mpiexec", "-n", $"{ranks}", RankChecks, "messages", "5").Output);
}
