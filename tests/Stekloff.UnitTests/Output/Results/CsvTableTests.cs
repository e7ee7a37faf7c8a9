using System.Text;
using Stekloff.Output.Results;

namespace Stekloff.UnitTests.Output.Results;

public class CsvTableTests
{
    [Fact]
    public void TextStaysText()
    {
        var table = new CsvTable("name", "value");
        table.Add("=1+1", -0.5);
        table.Add("a,\"b\"", double.NaN);
        Assert.Equal("name,value\n'=1+1,-0.5\n\"a,\"\"b\"\"\",\n", Encoding.UTF8.GetString(table.ToBytes()));
    }
}
