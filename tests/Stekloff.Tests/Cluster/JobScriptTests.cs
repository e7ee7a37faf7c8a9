namespace Stekloff.Tests.Cluster;

/// <summary>What the job scripts make of SLURM's variables on clusters larger than the tests' own.</summary>
public class JobScriptTests : Workspace
{
    [Theory]
    [InlineData("task_count", "56", "SLURM_TASKS_PER_NODE=16(x3),8")]
    [InlineData("task_count", "5", "SLURM_TASKS_PER_NODE=3,2", "SLURM_NTASKS=5")]
    [InlineData("task_count", "1")]
    [InlineData("own_job", "70_3", "SLURM_JOB_ID=70", "SLURM_ARRAY_JOB_ID=70", "SLURM_ARRAY_TASK_ID=3")]
    [InlineData("own_job", "70", "SLURM_JOB_ID=70")]
    public void TheyAreReadRight(string function, string expected, params string[] variables)
    {
        string[] shell = ["bash", "-c", $"source \"$0\" && {function}", Path.Combine(Root, "jobs/common.sh")];
        Assert.Equal(expected, Succeed("env", ["-u", "SLURM_NTASKS", .. variables, .. shell]).Output.Trim());
    }
}
