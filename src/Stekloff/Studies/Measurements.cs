using System.Globalization;
using Microsoft.VisualBasic.FileIO;
using Stekloff.Fem.Formats;

namespace Stekloff.Studies;

/// <summary>
/// Reads measured eigenvalues from a CSV file, as a program or a spreadsheet in any language would save it.
/// </summary>
internal static class Measurements
{
    /// <summary>Larger numbers are a mistake, and their squares would overflow sums.</summary>
    private const double Largest = 1e30;

    private static readonly string[] Separators = [",", ";", "\t", "|"];

    public static Complex[] Parse(byte[] bytes, string path)
    {
        string[] lines = TextFiles.Decode(TextFiles.AsUtf8(bytes)).ReplaceLineEndings("\n").Split('\n');
        for (int line = 0; line < lines.Length; line++)
        {
            if (
                Separators
                    .Select(separator => new Layout(separator, Header(lines[line], separator)))
                    .Where(layout => layout.Real >= 0)
                    .MaxBy(layout => layout.Names.Length)
                is Layout found
            )
                return Read(found, string.Join('\n', lines[(line + 1)..]), path, line + 1);
        }

        throw new InputException(
            $"{path} has no header with the columns re and im. "
                + "Save the measured eigenvalues as CSV, with a row \"re,im\" above them."
        );
    }

    private static TextFieldParser Open(string text, string separator) =>
        new(new StringReader(text)) { Delimiters = [separator], TrimWhiteSpace = true };

    /// <summary>In lower case, and without a symbol or unit, so that "Re(λ)" is "re".</summary>
    private static string[] Header(string line, string separator)
    {
        using TextFieldParser parser = Open(line, separator);
        try
        {
            return Array.ConvertAll(parser.ReadFields() ?? [], name =>
                name.Split('(', '[', 'λ')[0].Trim().TrimStart('#', ' ').ToLowerInvariant()
            );
        }
        catch (MalformedLineException)
        {
            return [];
        }
    }

    private static Complex[] Read(Layout layout, string body, string path, int headerLine)
    {
        // Without im the data are real. Beside other columns, its absence is more likely a misspelling.
        if (
            (layout.Imaginary < 0 && layout.Width > 1)
            || layout.Names.Count(name => IsReal(name) || IsImaginary(name)) > (layout.Imaginary < 0 ? 1 : 2)
        )
            throw new InputException(
                $"{path}, line {headerLine}: the header must have one column re and one column im. Rename the columns."
            );
        using TextFieldParser parser = Open(body, layout.Separator);
        var values = new List<Complex>();
        int lastLine = body.Count('\n') + 1;
        string? withPoint = null;
        string? withComma = null;
        while (!parser.EndOfData)
        {
            string[] fields;
            try
            {
                fields = parser.ReadFields()!;
            }
            catch (MalformedLineException error)
            {
                throw new InputException(
                    $"{path}, line {headerLine + error.LineNumber}: a quote is not closed. Correct that row."
                );
            }

            long line =
                headerLine + (parser.LineNumber > 0 ? parser.LineNumber - 1 : lastLine - (body.EndsWith('\n') ? 1 : 0));
            InputException Error(string problem) => new($"{path}, line {line}: {problem}");
            if (Array.TrueForAll(fields, string.IsNullOrWhiteSpace) || IsComment(fields[0]))
                continue;
            if (Array.FindLastIndex(fields, field => field.Length > 0) >= layout.Width)
                throw Error(
                    "this row has more cells than the header. With decimal commas, separate the cells by semicolons."
                );
            double Number(int column)
            {
                string cell = fields.ElementAtOrDefault(column) ?? "";
                string plain = cell.Trim().TrimStart('\'').Replace('−', '-').Replace(',', '.');
                if (
                    !double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                    || !(Math.Abs(number) < Largest)
                )
                    throw Error(
                        $"{layout.Names[column]} must be a number without thousands separators, not "
                            + $"{Text.Quote(cell)}. Correct it, or remove the row."
                    );
                withPoint = cell.Contains('.') ? cell : withPoint;
                withComma = cell.Contains(',') ? cell : withComma;
                return withPoint is null || withComma is null
                    ? number
                    : throw Error(
                        $"{withPoint} and {withComma} have different decimal marks, so one may mean "
                            + "thousands. Use one mark throughout."
                    );
            }

            values.Add(new Complex(Number(layout.Real), layout.Imaginary < 0 ? 0 : Number(layout.Imaginary)));
        }

        return values.Count is > 0 and <= Limits.Measurements
            ? [.. values]
            : throw new InputException(
                $"{path} has {values.Count} rows under its header. "
                    + $"Give from 1 to {Limits.Measurements} measured eigenvalues."
            );
    }

    /// <summary>Unlike a spreadsheet's error in any language, such as #DIV/0! or #NV.</summary>
    private static bool IsComment(string cell) =>
        cell is ['#', ..] && !(cell.Length > 1 && cell.All(c => char.IsUpper(c) || "#/0!?¡¿".Contains(c)));

    private static bool IsReal(string name) => name is "re" or "real" or "real part";

    private static bool IsImaginary(string name) => name is "im" or "imag" or "imaginary" or "imaginary part";

    private sealed record Layout(string Separator, string[] Names)
    {
        public int Real => Array.FindIndex(Names, IsReal);

        public int Imaginary => Array.FindIndex(Names, IsImaginary);

        public int Width => Array.FindLastIndex(Names, name => name.Length > 0) + 1;
    }
}
