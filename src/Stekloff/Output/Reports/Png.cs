using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace Stekloff.Output.Reports;

/// <summary>
/// Pictures with a palette, whose entry 0 is transparent. The base library compresses them and System.IO.Hashing sums
/// them; the five chunks around that are not worth loading an imaging library on every run.
/// </summary>
internal static class Png
{
    /// <summary>Of zlib's nine levels, a quick one: flat colours pack well at any.</summary>
    private const int Compression = 2;

    /// <param name="palette">Red, green and blue for each entry.</param>
    public static byte[] Encode(int width, int height, byte[] pixels, byte[] palette)
    {
        using var rows = new MemoryStream();
        var options = new ZLibCompressionOptions { CompressionLevel = Compression };
        using (var packer = new ZLibStream(rows, options, leaveOpen: true))
        {
            // Each row starts with its filter, which is none.
            byte[] filtered = new byte[height * (width + 1)];
            for (int row = 0; row < height; row++)
                Array.Copy(pixels, row * width, filtered, row * (width + 1) + 1, width);
            packer.Write(filtered);
        }

        const byte Depth = 8;
        const byte Indexed = 3;
        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001A\n"u8]);
        WriteChunk(file, "IHDR"u8, [.. BigEndian((uint)width), .. BigEndian((uint)height), Depth, Indexed, 0, 0, 0]);
        WriteChunk(file, "PLTE"u8, palette);
        WriteChunk(file, "tRNS"u8, [0]);
        WriteChunk(file, "IDAT"u8, rows.ToArray());
        WriteChunk(file, "IEND"u8, []);
        return file.ToArray();
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> type, byte[] data)
    {
        byte[] body = [.. type, .. data];
        file.Write(BigEndian((uint)data.Length));
        file.Write(body);
        file.Write(BigEndian(Crc32.HashToUInt32(body)));
    }
}
