using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace Stekloff.Output.Reports;

/// <summary>HTML or SVG from an interpolated string. Only its literal parts and other markup pass unescaped.</summary>
[InterpolatedStringHandler]
internal sealed class Markup(int literalLength = 0, int formattedCount = 0)
{
    /// <summary>Names and messages come from the user, and the page's size must not depend on them.</summary>
    private const int LongestText = 600;

    /// <summary>A first guess at the length of each, to spare the text some growing.</summary>
    private const int RoomPerValue = 8;

    /// <summary>Of a table. The result files hold the rest.</summary>
    private const int MostRows = 500;

    private readonly StringBuilder _text = new(literalLength + RoomPerValue * formattedCount);

    public int Length => _text.Length;

    public void AppendLiteral(string markup) => _text.Append(markup);

    public void AppendFormatted(Markup markup) => _text.Append(markup._text);

    public void AppendFormatted(string text) =>
        AppendInFull(text.Length > LongestText ? $"{text[..LongestText]}…" : text);

    public void AppendFormatted(double number, string format = "0.#") =>
        _text.Append(double.IsNaN(number) ? "" : (number + 0.0).ToString(format, CultureInfo.InvariantCulture));

    public void AppendFormatted(byte[] data) => _text.Append(Convert.ToBase64String(data));

    /// <summary>Text of any length. XML has no way to write most control characters.</summary>
    public void AppendInFull(string text)
    {
        foreach (char letter in WebUtility.HtmlEncode(text))
            _text.Append((char.IsControl(letter) && letter != '\n') || letter >= '\uFFFE' ? ' ' : letter);
    }

    public void Add(Markup markup) => AppendFormatted(markup);

    /// <summary>A table with the first of some rows, and a line about any that were left out.</summary>
    public void AddTable(string kind, string[] header, int rows, Func<int, Markup> cellsOf)
    {
        Add($"<div class=\"wide\"><table class=\"{kind}\"><thead><tr>");
        foreach (string title in header)
            Add($"<th>{title}</th>");
        Add($"</tr></thead><tbody>");
        for (int row = 0; row < Math.Min(rows, MostRows); row++)
            Add($"<tr>{cellsOf(row)}</tr>\n");
        Add($"</tbody></table></div>");
        if (rows > MostRows)
            Add($"<p class=\"note\">The first {MostRows} of {rows} rows. The result files hold them all.</p>");
    }

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(_text.ToString());
}
