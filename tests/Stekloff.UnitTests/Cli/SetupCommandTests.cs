using Stekloff.Cli;

namespace Stekloff.UnitTests.Cli;

public class SetupCommandTests
{
    [Fact]
    public void CMakesOwnMessageIsTheCause() =>
        Assert.Equal(
            "No SLEPc was found. Set SLEPC_DIR.",
            SetupCommand.CauseIn(
                "-- Looking\nCMake Error at x:3 (message):\n  No SLEPc was found.\n\n  Set SLEPC_DIR.\nCall Stack\n"
            )
        );

    [Fact]
    public void OtherwiseTheEndOfTheLogIsShown()
    {
        string cause = SetupCommand.CauseIn($"first{new string('\n', 100)}last");
        Assert.EndsWith("last", cause);
        Assert.DoesNotContain("first", cause);
    }
}
