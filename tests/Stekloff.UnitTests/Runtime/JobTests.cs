using Stekloff.Runtime;

namespace Stekloff.UnitTests.Runtime;

public class JobTests
{
    [Fact]
    public void TheVerdictHasEachWarningOnce()
    {
        var job = new Job(OneRank.World);
        job.Warn("first");
        job.Doubt("second");
        job.Warn("first");
        (string[] warnings, bool isDoubtful) = job.Verdict();
        Assert.Equal(["first", "second"], warnings);
        Assert.True(isDoubtful);
    }

    [Fact]
    public void AnOuterPhaseGoesOnWhenAnInnerOneEnds()
    {
        var heard = new List<string>();
        var job = new Job(OneRank.World, heard.Add);
        using (job.Begin("refine"))
            job.Begin("assemble", 1200).Dispose();
        Assert.Equal(["refine", "assemble, 1,200 unknowns", "refine"], heard);
    }
}
