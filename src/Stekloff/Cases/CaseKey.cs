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
    public string Section => Path.Split('.')[0];

    /// <summary>The JSON Schema of its value, without the braces.</summary>
    public abstract string Schema { get; }

    public abstract void Read(Setting setting, CaseDefinition target);

    public abstract bool IsSet(CaseDefinition source);

    /// <summary>What is wrong with its value, as the end of a sentence that starts with the key, or null.</summary>
    public virtual string? Check(CaseDefinition source) => null;

    public abstract void Write(Utf8JsonWriter writer, CaseDefinition source);

    /// <summary>The parameters in the expressions that it keeps as text.</summary>
    public virtual IEnumerable<string> ParametersIn(CaseDefinition source) => [];

    /// <param name="target">The case so far, which has its parameters.</param>
    protected double ParseNumber(Setting setting, CaseDefinition target)
    {
        Complex value = ParseComplex(setting, "a number", target);
        return value.Imaginary == 0 ? value.Real : throw setting.Error($"must be real, not {Text.Number(value)}.");
    }

    protected Complex ParseComplex(Setting setting, string wanted, CaseDefinition target)
    {
        try
        {
            var parser = new FormulaParser(setting.Scalar(wanted), target.Vocabulary);
            Complex value = parser.Parse().Constant ?? throw new FormatException("It may not depend on position.");
            foreach (string name in parser.Parameters)
                target.SpentParameters =
                [
                    .. (target.SpentParameters ?? []).Union([new ParameterUse(name, IsCoefficient)]),
                ];
            return value;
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
