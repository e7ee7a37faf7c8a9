using System.Text.Json;

namespace Stekloff.Cases;

internal sealed record IntegerKey(
    string Path,
    string Description,
    long Least,
    long Most,
    Func<CaseDefinition, long?> Get,
    Action<CaseDefinition, long> Set
) : CaseKey(Path, Description)
{
    public override string Schema => $"\"type\": \"integer\", \"minimum\": {Least}, \"maximum\": {Most}";

    public override void Read(Setting setting, CaseDefinition target)
    {
        double number = ParseNumber(setting, target);
        if (setting is { Kind: JsonTokenType.String, Value: [>= '1' and <= '9', .., '.', '0', '0', '0'] })
            throw setting.Error(
                $"is {Text.Quote(setting.Value)}, where the point could be a decimal point or separate "
                    + "thousands. Write the digits alone."
            );
        Set(
            target,
            double.IsInteger(number) && number >= Least && number <= Most
                ? (long)number
                : throw setting.Error(Complaint(number))
        );
    }

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source) =>
        Get(source) < Least || Get(source) > Most ? Complaint(Get(source)!.Value) : null;

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) =>
        writer.WriteNumberValue(Get(source)!.Value);

    private string Complaint(double value) =>
        $"must be a whole number from {Least} to {Most}, not {Text.Number(value)}.";
}

internal sealed record NumberKey(
    string Path,
    string Description,
    double Least,
    double Most,
    Func<CaseDefinition, double?> Get,
    Action<CaseDefinition, double> Set
) : CaseKey(Path, Description)
{
    public override string Schema =>
        $"\"type\": [\"number\", \"string\"], \"minimum\": {Text.Number(Least)}, \"maximum\": {Text.Number(Most)}";

    public override void Read(Setting setting, CaseDefinition target) => Set(target, ParseNumber(setting, target));

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source) =>
        Get(source) >= Least && Get(source) <= Most
            ? null
            : $"must be {(Least > 0 ? "positive, " : "")}from {Least:g} to {Most:g}, not "
                + $"{Text.Number(Get(source)!.Value)}.";

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) =>
        writer.WriteNumberValue(Get(source)!.Value);
}

/// <param name="Choices">Null for free text.</param>
internal sealed record TextKey(
    string Path,
    string Description,
    string[]? Choices,
    Func<CaseDefinition, string?> Get,
    Action<CaseDefinition, string> Set
) : CaseKey(Path, Description)
{
    public override string Schema =>
        Choices is null ? "\"type\": \"string\"" : $"\"enum\": [\"{string.Join("\", \"", Choices)}\"]";

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(target, Choices is null ? setting.Scalar("text") : setting.Scalar("a name").ToLowerInvariant());

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source) =>
        Choices?.Contains(Get(source)) == false
            ? $"cannot be {Text.Quote(Get(source)!)}.{Text.Suggest(Get(source)!, Choices)} The choices are "
                + $"{string.Join(", ", Choices)}."
        : Get(source)!.Length == 0 ? "is empty. Give it a value or remove it."
        : null;

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) => writer.WriteStringValue(Get(source));
}

internal sealed record FlagKey(
    string Path,
    string Description,
    Func<CaseDefinition, bool?> Get,
    Action<CaseDefinition, bool> Set
) : CaseKey(Path, Description)
{
    public override string Schema => "\"type\": \"boolean\"";

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(
            target,
            setting.Scalar("true or false").ToLowerInvariant() switch
            {
                "true" or "yes" or "1" => true,
                "false" or "no" or "0" => false,
                _ => throw setting.Error($"must be true or false, not {Text.Quote(setting.Value!)}."),
            }
        );

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) =>
        writer.WriteBooleanValue(Get(source)!.Value);
}

internal sealed record ComplexKey(
    string Path,
    string Description,
    Func<CaseDefinition, Complex?> Get,
    Action<CaseDefinition, Complex> Set
) : CaseKey(Path, Description)
{
    /// <summary>Its square, and products with the pencil's other numbers, stay far from overflow.</summary>
    private const double Largest = 1e30;

    public override string Schema => "\"type\": [\"number\", \"string\"]";

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(target, ParseComplex(setting, "a real or complex number", target));

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source) =>
        Get(source)!.Value.Magnitude < Largest ? null : "must be smaller than 1e30.";

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) =>
        WriteNumberOrText(writer, Text.Number(Get(source)!.Value));
}

internal sealed record NamesKey(
    string Path,
    string Description,
    Func<CaseDefinition, IReadOnlyList<string>?> Get,
    Action<CaseDefinition, string[]> Set
) : CaseKey(Path, Description)
{
    public override string Schema => "\"type\": \"array\", \"items\": { \"type\": [\"string\", \"integer\"] }";

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(target, [.. setting.Items().Select(item => item.Scalar("a name or a tag"))]);

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override void Write(Utf8JsonWriter writer, CaseDefinition source)
    {
        writer.WriteStartArray();
        foreach (string name in Get(source)!)
            writer.WriteStringValue(name);
        writer.WriteEndArray();
    }
}
