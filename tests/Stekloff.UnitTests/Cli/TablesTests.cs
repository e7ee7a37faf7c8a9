using Stekloff.Cli;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Cli;

public class TablesTests
{
    [Theory]
    [InlineData(-2.5, "-2.500000000000")]
    [InlineData(-1e-15, "0.000000000000")]
    [InlineData(2.5e-5, "2.500000000e-05")]
    [InlineData(-99_999.5, "-99999.500000000000")]
    [InlineData(1e5, "1.000000000e+05")]
    public void EveryNumberKeepsItsDigitsWithinAColumn(double value, string text)
    {
        var result = new Result(new CaseDefinition())
        {
            Eigenvalues = [new Eigenvalue(1, value, null)],
            Trusted = true,
        };
        Assert.Equal($"    1{text,20}      0.000000000000", Tables.Eigenvalues(result).Split('\n')[1]);
    }

    [Fact]
    public void EachRowOfAnUntrustedResultSaysSo()
    {
        var result = new Result(new CaseDefinition())
        {
            Eigenvalues = [new Eigenvalue(1, 1, 2e-9), new Eigenvalue(2, 2, 3e-9)],
        };
        string[] lines = Tables.Eigenvalues(result).Split('\n');
        Assert.EndsWith("error estimate", lines[0]);
        Assert.EndsWith("2.0e-09  doubtful", lines[1]);
        Assert.EndsWith("3.0e-09  doubtful", lines[2]);
    }

    [Fact]
    public void AScalingRunShowsMegabytesAndItsFlags()
    {
        byte[] json =
            """
        { "runs": [{ "ranks": 2, "unknowns": 9, "seconds": 1.5, "speedUp": 2, "efficiency": 1, "imbalance": 1,
                     "sentBytes": 2500000, "peakBytes": 8e7, "oversubscribed": true, "agrees": false }] }
        """u8.ToArray();
        string row = Tables.Scale(JsonInput.Parse(json)).Split('\n')[1];
        Assert.Equal(
            "2 9 1.50 2.00 1.00 1.00 2.5 80 oversubscribed DIFFERS".Split(' '),
            row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );
    }
}
