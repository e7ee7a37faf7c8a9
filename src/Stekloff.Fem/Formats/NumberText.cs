using System.Globalization;

namespace Stekloff.Fem.Formats;

/// <summary>Numbers in a text that has been decoded already, as those in XML have.</summary>
internal static class NumberText
{
    public static double OrNaN(ReadOnlySpan<char> word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    /// <summary>Of words between blanks.</summary>
    public static double[] All(ReadOnlySpan<char> text)
    {
        List<double> numbers = [];
        foreach (Range word in text.SplitAny(" \t\r\n"))
        {
            if (!text[word].IsEmpty)
                numbers.Add(OrNaN(text[word]));
        }
        return [.. numbers];
    }
}
