using System.Text.RegularExpressions;

namespace Stekloff.Tests.Cli;

public class TutorialTests : Workspace
{
    [Fact]
    public void ItsCommandsRecoverTheFlaw()
    {
        foreach (string name in (string[])["examples", "artifacts"])
            Directory.CreateSymbolicLink(Path.Combine(Folder, name), Path.Combine(Root, name));
        MatchCollection blocks = Regex.Matches(
            File.ReadAllText(Path.Combine(Root, "docs/tutorial.md")),
            "```sh\n(.*?)```",
            RegexOptions.Singleline
        );
        Succeed("bash", "-euo", "pipefail", "-c", string.Concat(blocks.Select(block => block.Groups[1].Value)));
        new Solved(Path.Combine(Folder, "results/sound")).AssertNear(
            [.. new[] { 0, 1, 1, 2, 2, 3, 3 }.Select(m => Disk.Eigenvalue(m, 1, 4))],
            1e-7
        );
        Assert.InRange(
            (
                Solved.ComplexOf(ReadJson("results/fit/result.json")["fit"]!["index"]!["flaw"]) - new Complex(6, 1)
            ).Magnitude,
            0,
            2e-3
        );
        Assert.True(Exists("results/flaws/sweep.svg") && Exists("comparison.html"));
    }
}
