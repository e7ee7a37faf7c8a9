using System.CommandLine;
using Stekloff.Cli;

namespace Stekloff.UnitTests.Cli;

public class UsageTests
{
    [Theory]
    [InlineData("slove", "Did you mean \"solve\"? See \"stekloff --help\".")]
    [InlineData("solve a --outptu b", "Did you mean \"--output\"? See \"stekloff solve --help\".")]
    [InlineData("solve a -ksp_monitor", "PETSc options go after --.")]
    [InlineData("solve", "See \"stekloff solve --help\".")]
    public void AComplaintPointsToTheWayOut(string line, string advice)
    {
        var root = new Command("stekloff")
        {
            new Command("solve") { new Argument<string>("CASE"), new Option<string>("--output") },
        };
        Assert.Contains(advice, Usage.Complaint(root.Parse(line)));
    }
}
