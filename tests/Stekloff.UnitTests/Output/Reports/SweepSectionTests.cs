using System.Text;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class SweepSectionTests
{
    [Theory]
    [InlineData("1", "2.5", ">n<", 1, 2.5)]
    [InlineData("1+1i", "2+1i", ">Re n<", 1, 2)]
    [InlineData("4+2i", "4+3i", ">Im n<", 2, 3)]
    [InlineData("disk", "square", ">place in the list of n<", 1, 2)]
    public void BranchesRunAlongWhatVaries(string first, string second, string label, double from, double to)
    {
        static string Point(string value) =>
            $$"""{ "values": ["{{value}}"], "trusted": true, "eigenvalues": [{ "index": 1, "re": 1, "im": 0 }] }""";
        string json = $$"""{ "keys": ["n"], "points": [{{Point(first)}}, {{Point(second)}}] }""";
        Chart chart = SweepSection.Charts(JsonInput.Parse(Encoding.UTF8.GetBytes(json))).Single();
        Assert.Equal([from, to], chart.Series.Single().X);
        Assert.Contains(label, Encoding.UTF8.GetString(chart.Svg().ToBytes()));
    }
}
