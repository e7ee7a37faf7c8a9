using System.Text;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class ReportTests
{
    private const string Summary = """
        { "case": { "problem": { "type": "steklov" }, "mesh": { "domain": "disk" }, "method": { "name": "direct" } },
          "unknowns": 4225, "ranks": 1, "trusted": false, "warnings": ["<script>"], "peakBytesPerRank": [1e8],
          "timings": { "total": { "max": 1 }, "mesh": { "max": 0.5 } },
          "eigenvalues": [{ "index": 1, "re": 1.25, "im": 0 }] }
        """;

    [Fact]
    public void APageShowsTheResultAndItsDoubtsButNoScript()
    {
        string page = Page(Summary);
        Assert.Contains("steklov by direct: 4,225 unknowns", page);
        Assert.Contains("<td>1.25</td>", page);
        Assert.Contains("Doubtful.", page);
        Assert.Contains("&lt;script&gt;", page);
        Assert.DoesNotContain("<script", page);
    }

    [Fact]
    public void SeveralRunsAreComparedWithTheFirst() =>
        Assert.Contains("<td>doubtful</td><td>2.5e-1</td>", Page(Summary, Summary.Replace("1.25", "1.5")));

    [Fact]
    public void AnEditedSummaryIsRefusedByName() =>
        Assert.StartsWith(
            "run/result.json is damaged",
            Assert.Throws<InputException>(() => Page(Summary.Replace("timings", "times"))).Message
        );

    private static string Page(params string[] summaries)
    {
        static StoredRun Run(string summary) => new("run", "result.json", Encoding.UTF8.GetBytes(summary), []);
        return Encoding.UTF8.GetString(Report.Page([.. summaries.Select(Run)]));
    }
}
