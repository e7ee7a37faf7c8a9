using System.Globalization;
using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Cases;

/// <summary>One key of a case: how it is read, checked, written back and described to editors.</summary>
internal abstract record CaseKey(string Path, string Description)
{
    /// <summary>
    /// Whether it changes only A, so that a sweep can follow eigenfunctions from one value to the next.
    /// </summary>
    public bool IsCoefficient { get; init; }

    /// <summary>The first name of its path.</summary>
    public string Section => Path[..Path.IndexOf('.')];

    /// <summary>The JSON Schema of its value, without the braces.</summary>
    public abstract string Schema { get; }

    public abstract void Read(Setting setting, CaseDefinition target);

    public abstract bool IsSet(CaseDefinition source);

    /// <summary>What is wrong with its value, as the end of a sentence that starts with the key, or null.</summary>
    public virtual string? Check(CaseDefinition source) => null;

    public abstract void Write(Utf8JsonWriter writer, CaseDefinition source);

    protected static double ParseNumber(Setting setting)
    {
        Complex value = ParseComplex(setting, "a number");
        return value.Imaginary == 0 ? value.Real : throw setting.Error($"must be real, not {Text.Number(value)}.");
    }

    protected static Complex ParseComplex(Setting setting, string wanted)
    {
        try
        {
            return Formula.Parse(setting.Scalar(wanted)).Constant
                ?? throw new FormatException("It may not depend on position.");
        }
        catch (FormatException error)
        {
            throw setting.Error($"must be {wanted}, not {Text.Quote(setting.Value!)}. {error.Message}");
        }
    }

    protected static void WriteNumberOrText(Utf8JsonWriter writer, string text)
    {
        if (
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number)
        )
            writer.WriteNumberValue(number);
        else
            writer.WriteStringValue(text);
    }
}
