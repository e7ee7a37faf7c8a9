using System.Text.Json.Nodes;

namespace Stekloff.Tests.Cluster;

/// <summary>The job scripts, under the SLURM that scripts/test-cluster starts.</summary>
[Trait("Suite", "slurm")]
public class SlurmTests : Workspace
{
    private const string Srun = "srun --mpi=pmix --cpu-bind=cores --kill-on-bad-exit";
    private const string Mpiexec = "mpiexec --bind-to core";
    private const string Awkward = "a $(touch run) 'b'.json";

    public SlurmTests()
    {
        Skip.If(
            Environment.GetEnvironmentVariable("STEKLOFF_TEST_SLURM") is null,
            "Run scripts/test-cluster slurm, which starts a SLURM of its own."
        );
        Directory.CreateSymbolicLink(Path.Combine(Folder, "jobs"), Path.Combine(Root, "jobs"));
        Write(
            Awkward,
            Scattering("square", "4+4i", 16, "method.name=multigrid-correction", "element.order=3").ToJsonString()
        );
    }

    [SkippableTheory]
    [InlineData(Srun)]
    [InlineData(Mpiexec)]
    public void ASolveRunsBoundAndPassesOnItsStatus(string launcher)
    {
        Submit(launcher, "--wait", "jobs/solve.sbatch", Awkward, "--output", "out").Expect(0);
        LastResult().AssertNear(Exact.Scattering("square", "4+4i"), 1e-7);
        Assert.Equal(2, (int)LastResult().Json["ranks"]!);
        Assert.False(Exists("run"));
        Submit(launcher, "--wait", "jobs/solve.sbatch", Awkward, "--set", "mesh.cels=4").Expect(2);
        Submit(
                launcher,
                "--wait",
                "jobs/solve.sbatch",
                Awkward,
                "--set",
                "method={\"maxUnknowns\": 3000, \"tolerance\": 1e-12}"
            )
            .Expect(3);

        Succeed("chmod", "+x", Write("cores", "#!/bin/sh\ngrep Cpus_allowed_list /proc/self/status\n"));
        Succeed(
            "env",
            "STEKLOFF=./cores",
            $"STEKLOFF_LAUNCHER={launcher}",
            "sbatch",
            "--wait",
            "--ntasks=2",
            "--output=cores.log",
            "jobs/solve.sbatch"
        );
        Assert.Equal(
            2,
            File.ReadAllLines(Path.Combine(Folder, "cores.log"))
                .Distinct()
                .Count(line => line.StartsWith("Cpus", StringComparison.Ordinal))
        );
    }

    [SkippableTheory]
    [InlineData(Srun)]
    [InlineData(Mpiexec)]
    public void AJobThatIsWarnedRequeuesAndResumes(string launcher)
    {
        Complex[] whole = Solve(
            Scattering("l-shape", "4+4i", 8, "method.name=adaptive", "method.maxUnknowns=30000"),
            2
        ).Values;
        string job = Submit(launcher, "--parsable", "jobs/solve.sbatch", "case.json", "--output", "out")
            .Expect(0)
            .Output.Trim();
        Running.Await(() => Exists("out/checkpoint/manifest"), "a checkpoint");
        Succeed("scancel", "--batch", "--signal=USR1", job);
        AwaitState(job, "Restarts=1");
        AwaitState(job, "JobState=COMPLETED");
        Assert.NotNull(LastResult().Json["resumedAfter"]);
        LastResult().AssertNear(whole, 1e-10);
        Assert.Contains("stopped by a signal", File.ReadAllText(Path.Combine(Folder, $"slurm-{job}.out")));
    }

    /// <summary>Here SLURM itself sends the warning, which it does on a timer of half a minute.</summary>
    [SkippableFact]
    public void ASweepOutlivesItsTimeLimit()
    {
        string job = Submit(
                Srun,
                "--parsable",
                "--time=2",
                "jobs/sweep.sbatch",
                Awkward,
                "--vary",
                "problem.wavenumber=1:2:700",
                "--output",
                "out"
            )
            .Expect(0)
            .Output.Trim();
        AwaitState(job, "Restarts=1");
        Succeed("scontrol", "update", $"JobId={job}", "TimeLimit=30");
        AwaitState(job, "JobState=COMPLETED");
        Assert.InRange((int)ReadJson("out/sweep.json")["resumedPoints"]!, 1, 699);
    }

    [SkippableFact]
    public void AnArraySolvesEachCase()
    {
        WriteCase(Steklov("unit-square", "1", 8, "element.order=5"));
        Submit(
                Srun,
                "--wait",
                "--array=1-2",
                "jobs/array.sbatch",
                "case.json",
                Awkward,
                "--output",
                "many",
                "--set",
                "eigenvalues.count=2"
            )
            .Expect(0);
        new Solved(Path.Combine(Folder, "many/1-case")).AssertNear(Exact.Steklov("unit-square", "1"), 1e-7);
        Assert.Equal(2, new Solved(Path.Combine(Folder, $"many/2-{Awkward[..^5]}")).Values.Length);
    }

    [SkippableTheory]
    [InlineData(Srun, false)]
    [InlineData(Mpiexec, true)]
    public void ScaleSubmitsItsStudy(string launcher, bool weak)
    {
        File.Delete(Path.Combine(Folder, "jobs"));
        Finished run = Succeed(
            "env",
            [
                $"STEKLOFF_LAUNCHER={launcher}",
                Program,
                "scale",
                Awkward,
                "--ranks",
                "1,2",
                "--submit",
                "--output",
                "out",
                .. weak ? ["--weak"] : Array.Empty<string>(),
            ]
        );
        AwaitState(run.Output.Split()[3], "JobState=COMPLETED");
        JsonNode study = ReadJson("out/scale.json");
        Assert.Equal([1, 2], study["runs"]!.AsArray().Select(each => (int)each!["ranks"]!));
        Assert.Equal((weak, true), ((bool)study["weak"]!, (bool)study["trusted"]!));
    }

    private Finished Submit(string launcher, params string[] arguments) =>
        Run("env", [$"STEKLOFF_LAUNCHER={launcher}", "sbatch", "--ntasks=2", .. arguments]);

    private void AwaitState(string job, string state) =>
        Running.Await(
            () =>
            {
                Thread.Sleep(500);
                string text = Succeed("scontrol", "show", "job", job).Output;
                Assert.False(
                    text.Contains("JobState=FAILED") || text.Contains("JobState=TIMEOUT"),
                    text + string.Concat(Directory.GetFiles(Folder, "slurm-*").Select(File.ReadAllText))
                );
                return text.Contains(state);
            },
            state,
            seconds: 300
        );
}
