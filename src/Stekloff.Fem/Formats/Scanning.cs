namespace Stekloff.Fem.Formats;

/// <summary>What the readers of formats that go line by line, or name their numbers' types, ask of a scanner.</summary>
internal static class Scanning
{
    /// <summary>Of a word in a message. In a binary file, one may run on for pages.</summary>
    private const int LongestQuote = 40;

    /// <summary>A word of a file, fit for a message.</summary>
    public static string Quoted(string word) =>
        $"\"{string.Concat(word.Take(LongestQuote).Select(letter => char.IsControl(letter) ? '?' : letter))}\"";

    /// <summary>As text, or as raw bytes while the scanner is binary. Only text must be finite.</summary>
    public static double Number(this Scanner scanner, NumberType type) =>
        scanner.IsBinary ? type.Read(scanner.Take(type.Bytes), scanner.SwapsBytes) : scanner.Real();

    /// <summary>Passes over a number that is of no use, and so may be anything.</summary>
    public static void SkipNumber(this Scanner scanner, NumberType type)
    {
        if (scanner.IsBinary)
            scanner.Take(type.Bytes);
        else
            scanner.Skip(1);
    }

    public static NumberType TypeNamed(this Scanner scanner, string name) =>
        NumberType.Named(name)
        ?? throw scanner.Error($"{Quoted(name)} is no known type of number. Save it again.");

    /// <summary>Three numbers from the rest of this line.</summary>
    public static Point3 PointOnLine(this Scanner scanner)
    {
        double Next() =>
            scanner.AtLineEnd
                ? throw scanner.Error(
                    "a vertex needs three coordinates. The file is truncated or damaged; save it again."
                )
                : scanner.Real();
        return new Point3(Next(), Next(), Next());
    }

    /// <summary>The number of a vertex, from 0, checked against their count.</summary>
    /// <param name="first">What the file calls the first.</param>
    public static int Vertex(this Scanner scanner, double number, int count, int first = 0) =>
        double.IsInteger(number) && number >= first && number < first + count
            ? (int)number - first
            : throw scanner.Error(
                $"a face names vertex {number}, but there are {count}, numbered from {first}. Save the file again."
            );
}
