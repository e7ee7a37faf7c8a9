namespace Stekloff.Tests.Cluster;

/// <summary>The MPI layer against Debian's MPICH, for which there is no PETSc.</summary>
[Trait("Suite", "mpich")]
public class MpichTests : Workspace
{
    [Fact]
    public void TheAdapterWorksAndMismatchesAreExplained()
    {
        Succeed(
            "env",
            "MPICC=mpicc.mpich",
            "cmake",
            "-S",
            Path.Combine(Root, "native"),
            "-B",
            "mpich",
            "-DSTEKLOFF_MPI_ONLY=ON",
            "-DSTEKLOFF_WERROR=ON"
        );
        Succeed("cmake", "--build", "mpich");
        Finished OnMpich(int ranks, params string[] words) =>
            Run("env", [$"STEKLOFF_NATIVE_DIR={Folder}/mpich", "mpiexec.mpich", "-n", $"{ranks}", .. words]);
        Assert.All([1, 2, 3, 5], ranks =>
            Assert.Contains("finished", OnMpich(ranks, RankChecks, "messages", $"{ranks}").Expect(0).Output)
        );
        Assert.Contains("MPICH", OnMpich(2, Program, "info").Expect(0).Output);
        Assert.Contains(
            "predicted unknowns",
            OnMpich(2, Program, "check", Path.Combine(Root, "examples/square.json")).Expect(0).Output
        );
        Assert.Contains("only this rank failed", OnMpich(3, RankChecks, "fail-on-last-rank").Errors);

        Run("env", "MPICC=mpicc.mpich", Program, "setup", "--output", "mixed")
            .Expect(1, "PETSc was built for another MPI");
        File.Copy(
            Path.Combine(AppContext.BaseDirectory, "libstekloff_complex.so"),
            Path.Combine(Folder, "mpich/libstekloff_complex.so")
        );
        OnMpich(1, Program, "info").Expect(1, "was built for another MPI");
        Run("mpiexec.mpich", "-n", "2", Program, "info").Expect(1, "the launcher belongs to another MPI");
    }
}
