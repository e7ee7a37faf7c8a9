namespace Stekloff.UnitTests.Session;

public class StekloffSessionTests
{
    [Fact]
    public void ACaseBuiltInCodeIsSolvedWithItsDefaults()
    {
        Result result = OneRank.Session.Solve(
            new()
            {
                Problem = new() { Type = "steklov" },
                Mesh = new() { Domain = "disk" },
            }
        );
        Near.Equal([0, 1, 1, 2], result.Eigenvalues.Select(eigenvalue => eigenvalue.Value), 2e-8);
        Assert.True(result is { Trusted: true, Complete: true, Case.Method: { Name: "auto", Tolerance: 1e-8 } });
    }
}
