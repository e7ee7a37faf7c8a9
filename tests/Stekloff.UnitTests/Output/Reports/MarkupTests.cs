using System.Text;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class MarkupTests
{
    [Fact]
    public void OnlyLiteralsAndOtherMarkupPassUnescaped()
    {
        string name = "<b>&\"\u0001";
        Markup inner = $"<i>{name}</i>";
        Assert.Equal("<p><i>&lt;b&gt;&amp;&quot; </i></p>", TextOf($"<p>{inner}</p>"));
    }

    [Fact]
    public void NumbersAreShortAndNaNIsBlank() => Assert.Equal("1.3||0", TextOf($"{1.26}|{double.NaN}|{-0.0}"));

    [Fact]
    public void LongTextsAndTablesAreCut()
    {
        Assert.InRange(TextOf($"{new string('x', 100_000)}").Length, 100, 1000);
        Markup table = new();
        table.AddTable("long", ["row"], 100_000, row => $"<td>{row}</td>");
        Assert.Contains("of 100000 rows", TextOf(table));
        Assert.DoesNotContain("<td>99999</td>", TextOf(table));
    }

    private static string TextOf(Markup markup) => Encoding.UTF8.GetString(markup.ToBytes());
}
