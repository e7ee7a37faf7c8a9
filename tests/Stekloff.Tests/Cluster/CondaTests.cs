using System.Text.Json.Nodes;

namespace Stekloff.Tests.Cluster;

/// <summary>
/// Current PETSc and SLEPc, real with Open MPI and complex with MPICH, as scripts/test-conda installs them.
/// </summary>
[Trait("Suite", "conda")]
public class CondaTests : Workspace
{
    [SkippableTheory]
    [InlineData("openmpi", "Open MPI", "4")]
    [InlineData("mpich", "MPICH", "4+4i")]
    public void SetupBuildsAProgramThatSolves(string name, string mpi, string index)
    {
        string? folder = Environment.GetEnvironmentVariable("STEKLOFF_TEST_CONDA");
        Skip.If(folder is null, "Run scripts/test-conda, which installs the packages.");
        string prefix = Path.Combine(folder, name);
        string path = $"{prefix}/bin:{Environment.GetEnvironmentVariable("PATH")}";
        List<string> variables = [$"PATH={path}", $"PETSC_DIR={prefix}", $"STEKLOFF_NATIVE_DIR={Folder}/native"];
        Finished Inside(params string[] words) => Run("env", ["-u", "SLEPC_DIR", .. variables, .. words]);
        Solved SolveInside(JsonObject definition, int ranks)
        {
            Inside("mpiexec", "-n", $"{ranks}", Program, "solve", WriteCase(definition), "--output", "out").Expect(0);
            Assert.Equal(ranks, (int)LastResult().Json["ranks"]!);
            return LastResult();
        }

        Inside(Program, "setup").Expect(0);
        if (Inside(Program, "info") is { Status: not 0 } refusal)
            variables.Add(refusal.Expect(1, "export LD_PRELOAD=").Errors.Split("export ")[^1].Trim());
        Assert.Contains(mpi, Inside(Program, "info").Expect(0).Output);

        foreach (int ranks in (int[])[1, 3])
        {
            SolveInside(Scattering("l-shape", index, 4, "method.name=auto"), ranks)
                .AssertWithinEstimates(Exact.Scattering("l-shape", index), 1e-8, blur: 1e-10);
        }
        SolveInside(Scattering("square", index, 16, "method.name=multigrid-correction", "element.order=3"), 2)
            .AssertNear(Exact.Scattering("square", index), 1e-7);
        SolveInside(Steklov("square", "0", 4, "method.name=auto", "eigenvalues.count=100"), 1)
            .AssertWithinEstimates(Exact.Named("general.csv", "square-200"), 1e-8);

        string[] flow = ["problem.type=stokes", "mesh.domain=unit-square", "mesh.cells=16", "method.subdivision=4"];
        Solved stokes = SolveInside(Case([.. flow, "method.name=two-scale"]), 2);
        stokes.AssertNear(Exact.Mixed("stokes", "unit-square"), 2e-3);
        Assert.InRange((int)stokes.Stages[^1]["iterations"]!, 1, 100);
    }
}
