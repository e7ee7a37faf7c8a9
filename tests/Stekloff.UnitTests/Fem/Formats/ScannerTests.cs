using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;

namespace Stekloff.UnitTests.Fem.Formats;

public class ScannerTests
{
    [Fact]
    public void NumbersMayBeWrittenAsScriptsAndFortranWriteThem()
    {
        Scanner scanner = Over("12 -3 # 99\n1.0e+02 2.5D-1 \u22124 123456789012345678");
        Assert.Equal([12, -3, 100], [scanner.Integer(), scanner.Integer(), scanner.Integer()]);
        Assert.Equal([0.25, -4], [scanner.Real(), scanner.Real()]);
        Assert.Equal(123456789012345678, scanner.Integer());
        Assert.True(scanner.AtEnd);
    }

    [Theory]
    [InlineData("\n\n1.5 2", "part, line 3: expected a whole number")]
    [InlineData("1,5 2", "decimal point")]
    [InlineData("12345678901234567890 2", "expected a whole number")]
    [InlineData("  ", "truncated")]
    public void ComplaintsNameTheLineAndTheCause(string text, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<MeshException>(() => Over(text).Integer()).Message);

    [Fact]
    public void BinaryNumbersMayHaveTheOtherByteOrder()
    {
        var scanner = new Scanner(Convert.FromHexString("000001023FF8000000000000"), "part")
        {
            IsBinary = true,
            SwapsBytes = true,
        };
        Assert.Equal(0x102, scanner.Integer());
        Assert.Equal(1.5, scanner.Real());
    }

    [Fact]
    public void AWindowShowsEveryRowAndFindsTextAcrossItsEnd()
    {
        for (int padding = 0; padding < 40; padding++)
        {
            Scanner scanner = Through($"{new string('x', padding)}$End {string.Join(' ', Enumerable.Range(990, 30))}");
            Assert.True(scanner.SkipPast("$End"u8));
            for (int number = 990; number < 1020; number++, scanner.Refill())
                Assert.Equal(number, scanner.Integer());
            Assert.True(scanner.AtEnd);
        }
    }

    [Fact]
    public void ANumberThatTheWindowCutsDoesNotPassUnnoticed()
    {
        Scanner scanner = Through("              12345678");
        scanner.Integer();
        Assert.Throws<MeshException>(scanner.Refill);
    }

    private static Scanner Through(string text) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), windowBytes: 16, "part");

    private static Scanner Over(string text) => new(Encoding.UTF8.GetBytes(text), "part");
}
