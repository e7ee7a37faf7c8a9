using System.Text;

namespace Stekloff.Output.Results;

/// <summary>A CSV file with all digits, in which text stays text.</summary>
internal sealed class CsvTable
{
    private readonly StringBuilder _text = new();

    public CsvTable(params string[] header) => Add([.. header]);

    /// <summary>Null and NaN leave their cells empty.</summary>
    public void Add(params object?[] cells) => _text.AppendJoin(',', Array.ConvertAll(cells, Cell)).Append('\n');

    public byte[] ToBytes() => Encoding.UTF8.GetBytes(_text.ToString());

    private static string Cell(object? value) =>
        value switch
        {
            null or double.NaN => "",
            double number => Text.Number(number),
            bool flag => flag ? "true" : "false",
            string text => Quoted(text),
            _ => $"{value}",
        };

    private static string Quoted(string text)
    {
        // A spreadsheet would run such a cell as a formula.
        if (text.TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = $"'{text}";
        return text.Any(letter => letter is ',' or ';' or '"' or < ' ') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
