using System.Text;
using Stekloff.Fem;
using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Formats;

public class StlReaderTests
{
    private static readonly string Text = $"solid my part\n{Lines(Triangles, Facet)}endsolid my part\n";

    [Fact]
    public void TextGivesTheCube() => CheckCube(Text);

    [Fact]
    public void CapitalsDoToo() => Assert.Equal(8, Volume(Close(Text.ToUpperInvariant())), 1e-12);

    [Theory]
    [InlineData("solid, though binary")]
    [InlineData("")]
    public void SoDoBytes(string header) => CheckCube(Binary(header, 12));

    [Fact]
    public void VerticesAreNumberedAsTheyAppear() =>
        Assert.Equal(Corners.At([.. Triangles.SelectMany(face => face).Distinct()]), Close(Text).Drawing.Vertices);

    [Fact]
    public void DamageIsNamed()
    {
        Assert.Contains("truncated", Refusal(Binary("", 12)[..^9], "a.stl"));
        Assert.Contains("truncated", Refusal(Binary("solid", int.MaxValue)));
        Assert.Contains("truncated", Refusal(Text[..^40]));
        Assert.Contains("line 4: expected a number", Refusal(Text.Replace("-1 -1 -1", "-1,0 -1,0 -1,0")));
    }

    private static string Facet(int[] face) =>
        $"facet normal nan 0 0\nouter loop\n{Lines(Corners.At(face), at => $"vertex {Words(at)}")}endloop\nendfacet";

    private static byte[] Binary(string header, int count)
    {
        List<byte> bytes = [.. Encoding.ASCII.GetBytes(header.PadRight(80)), .. BitConverter.GetBytes(count)];
        foreach (int[] face in Triangles)
        {
            Point3[] rows = [default, .. Corners.At(face)];
            bytes.AddRange([
                .. Arrays.Of(12, k => BitConverter.GetBytes((float)rows[k / 3][k % 3])).SelectMany(b => b),
                0,
                0,
            ]);
        }
        return [.. bytes];
    }
}
