using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Formats;

public class OffReaderTests
{
    private static readonly string Rows =
        Lines(Corners, Words) + Lines(Squares, face => $"4 {string.Join(' ', face)} 255 0 0");

    [Theory]
    [InlineData("OFF\n8 6 0\n")]
    [InlineData("# by hand\nCOFF 8 6\n")]
    [InlineData("OFF8 6 12\n")]
    public void EveryHeadingGivesTheCube(string heading) => CheckCube(heading + Rows);

    [Fact]
    public void FaultsAreNamed()
    {
        Assert.Contains("announces 2000000000 vertices", Refusal($"OFF\n2000000000 6 0\n{Rows}"));
        Assert.Contains("truncated", Refusal($"OFF\n8 7 0\n{Rows}"));
        Assert.Contains("in text", Refusal("OFF BINARY\n"));
    }

    [Fact]
    public void TooManyFacesAreRefusedAtOnce() =>
        Assert.Contains(
            "limit of 2,000,000",
            Refusal([.. "OFF 3 2000001 0\n"u8, .. Enumerable.Repeat((byte)' ', 5_000_000)])
        );
}
