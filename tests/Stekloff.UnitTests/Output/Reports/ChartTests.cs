using System.Xml.Linq;
using Stekloff.Fem;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class ChartTests
{
    [Fact]
    public void ANaNBreaksTheLine()
    {
        var chart = new Chart("<title>", "x", "y")
        {
            Series = { new Series("a & b", 0, [0, 1, 2, 3, 4], [0, 1, double.NaN, 3, 4]) },
        };
        XElement svg = XElement.Load(new MemoryStream(chart.Svg().ToBytes()));
        string path = svg.Element("svg")!.Element("path")!.Attribute("d")!.Value;
        Assert.Equal("MLML", string.Concat(path.Where(char.IsLetter)));
        Assert.Contains("a & b", svg.Elements("text").Select(text => text.Value));
    }

    [Fact]
    public void ItsSizeDoesNotGrowWithItsPoints()
    {
        double[] xs = Arrays.Of(200_000, k => (double)k);
        var chart = new Chart("title", "x", "y") { Series = { new Series(null, 0, xs, xs) } };
        Assert.InRange(chart.Svg().Length, 1000, 200_000);
    }
}
