using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class PngTests
{
    [Fact]
    public void TheFileFollowsTheSpecification()
    {
        byte[] file = Png.Encode(3, 2, [0, 1, 0, 1, 1, 0], [0, 0, 0, 9, 8, 7]);
        Assert.Equal("89504E470D0A1A0A", Convert.ToHexString(file[..8]));
        Assert.Equal("0000000049454E44AE426082", Convert.ToHexString(file[^12..]));

        var chunks = new Dictionary<string, byte[]>();
        byte[] rest = file[8..];
        while (rest.Length > 0)
        {
            int end = 8 + BinaryPrimitives.ReadInt32BigEndian(rest);
            chunks.Add(Encoding.ASCII.GetString(rest[4..8]), rest[8..end]);
            rest = rest[(end + 4)..];
        }
        Assert.Equal([0, 0, 0, 3, 0, 0, 0, 2, 8, 3, 0, 0, 0], chunks["IHDR"]);
        Assert.Equal([0, 0, 0, 9, 8, 7], chunks["PLTE"]);
        using var rows = new MemoryStream();
        using (var unpacker = new ZLibStream(new MemoryStream(chunks["IDAT"]), CompressionMode.Decompress))
            unpacker.CopyTo(rows);
        Assert.Equal([0, 0, 1, 0, 0, 1, 1, 0], rows.ToArray());
    }
}
