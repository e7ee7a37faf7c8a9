using System.Text;
using Stekloff.Fem;
using static Stekloff.UnitTests.Fem.SampleSurfaces;

namespace Stekloff.UnitTests.Fem.Formats;

public class PlyReaderTests
{
    private static readonly string Text =
        Header("ascii")
        + Lines(Corners, corner => $"7 {Words(corner)}")
        + Lines(Squares, face => $"4 {string.Join(' ', face)} 0");

    [Fact]
    public void TextGivesTheCube() => CheckCube(Text);

    [Theory]
    [InlineData("binary_little_endian")]
    [InlineData("binary_big_endian")]
    public void SoDoBytes(string format)
    {
        IEnumerable<byte> Ordered(byte[] bytes) => format.Contains("big") ? Enumerable.Reverse(bytes) : bytes;
        List<byte> file = [.. Encoding.ASCII.GetBytes(Header(format))];
        foreach (Point3 corner in Corners)
            file.AddRange([10, .. Indices.UpTo(3).SelectMany(axis => Ordered(BitConverter.GetBytes(corner[axis])))]);
        foreach (int[] face in Squares)
            file.AddRange([4, .. face.SelectMany(vertex => Ordered(BitConverter.GetBytes((short)vertex))), 0]);
        CheckCube([.. file]);
    }

    [Fact]
    public void StripsGiveTheCube()
    {
        string strips = string.Join(' ', Squares.Select(face => $"{face[0]} {face[1]} {face[3]} {face[2]} -1"));
        string header = Header("ascii").Replace("face 6", "tristrips 1");
        Assert.Equal(
            8,
            Volume(Close($"{header}{Lines(Corners, corner => $"7 {Words(corner)}")}30 {strips} 0\n")),
            1e-12
        );
    }

    [Fact]
    public void FaultsAreNamed()
    {
        Assert.Contains("announces 2000000000", Refusal(Text.Replace("vertex 8", "vertex 2000000000")));
        Assert.Contains("lack one of x, y and z", Refusal(Text.Replace("double z", "double w")));
        Assert.Contains("no known type", Refusal(Text.Replace("double z", "quad z")));
    }

    private static string Header(string format) =>
        $"ply\nformat {format} 1.0\ncomment a cube\nelement vertex 8\nproperty uchar red\nproperty double x\n"
        + "property double y\nproperty double z\nelement face 6\nproperty list uchar short vertex_indices\n"
        + "property list uchar float texcoord\nend_header\n";
}
