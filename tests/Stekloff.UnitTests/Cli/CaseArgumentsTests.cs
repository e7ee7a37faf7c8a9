using Stekloff.Cli;

namespace Stekloff.UnitTests.Cli;

public class CaseArgumentsTests
{
    [Theory]
    [InlineData(null, "results/disk-sweep")]
    [InlineData("here", "here")]
    public void TheFolderIsNamedAfterTheCaseUnlessGiven(string? output, string folder) =>
        Assert.Equal(folder, new CaseArguments("cases/disk.json", [], output, []).Folder("-sweep"));
}
