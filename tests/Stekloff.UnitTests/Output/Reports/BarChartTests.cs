using System.Xml.Linq;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class BarChartTests
{
    [Fact]
    public void BarsAreInProportionToTheirTimes()
    {
        XElement svg = XElement.Load(new MemoryStream(BarChart.Svg("Time", ["a", "b", "c"], [1, 2, 0]).ToBytes()));
        double[] widths = [.. svg.Elements("rect").Select(bar => (double)bar.Attribute("width")!)];
        Assert.Equal([0.5, 1, 0], widths.Select(width => width / widths[1]));
    }
}
