using System.Text;
using System.Text.Unicode;

namespace Stekloff.Fem.Formats;

/// <summary>The one place where the encodings that editors save are recognised.</summary>
internal static class TextFiles
{
    /// <summary>Old Windows tools end a text file with it.</summary>
    private const byte ControlZ = 0x1A;

    private const int WesternCodePage = 1252;

    /// <summary>
    /// The bytes without a byte-order mark, and with UTF-16 or UTF-32 turned into UTF-8. Others pass unchanged.
    /// </summary>
    public static ArraySegment<byte> AsUtf8(byte[] bytes)
    {
        Encoding? wide = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        ArraySegment<byte> text = wide is null ? bytes : Encoding.Convert(wide, Encoding.UTF8, bytes);
        while (text.AsSpan().StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];

        return text is [.., ControlZ] ? text[..^1] : text;
    }

    /// <summary>
    /// UTF-8 where it is valid, and otherwise the Western code page that older Windows programs write.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes)
            ? Encoding.UTF8.GetString(bytes)
            : CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytes);
}
