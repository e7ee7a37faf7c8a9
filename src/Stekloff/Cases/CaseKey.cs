using System.Globalization;
using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Cases;

/// <summary>One key of a case: how it is read, checked, written back and described to editors.</summary>
internal abstract record CaseKey(string Path, string Description)
{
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
        double number = ParseNumber(setting);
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

    public override void Read(Setting setting, CaseDefinition target) => Set(target, ParseNumber(setting));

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
    public override string Schema => "\"type\": [\"number\", \"string\"]";

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(target, ParseComplex(setting, "a real or complex number"));

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source) =>
        Get(source)!.Value.Magnitude < 1e30 ? null : "must be smaller than 1e30.";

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

internal sealed record MaterialKey(
    string Path,
    string Description,
    Func<CaseDefinition, Material?> Get,
    Action<CaseDefinition, Material> Set
) : CaseKey(Path, Description)
{
    private const string Wanted = "a number, an expression in quotes such as \"4+4i\", or an object of those by region";

    public override string Schema =>
        "\"type\": [\"number\", \"string\", \"object\"], \"additionalProperties\": { \"type\": "
        + "[\"number\", \"string\"] }";

    public override void Read(Setting setting, CaseDefinition target)
    {
        Setting? fallback = setting.Kind == JsonTokenType.StartObject ? setting.Child("default") : setting;
        Dictionary<string, string> byRegion =
            setting.Kind == JsonTokenType.StartObject
                ? setting
                    .Children.Where(child => child != fallback && child is not { IsNull: true, IsOverride: true })
                    .ToDictionary(child => child.Name, child => child.Scalar(Wanted))
                : [];
        Set(
            target,
            new Material(
                fallback is null or { IsNull: true } ? null : fallback.Scalar(Wanted),
                byRegion.Count > 0 ? byRegion : null
            )
        );
    }

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source)
    {
        foreach ((string region, string text) in Entries(Get(source)!))
        {
            try
            {
                Formula.Parse(text);
            }
            catch (FormatException error)
            {
                return $"{(Get(source)!.ByRegion is null ? "" : $"for {Text.Quote(region)} ")}cannot be "
                    + $"{Text.Quote(text)}. {error.Message}";
            }
        }
        return Entries(Get(source)!).Count == 0 ? $"is empty. Give {Wanted}." : null;
    }

    public override void Write(Utf8JsonWriter writer, CaseDefinition source)
    {
        if (Get(source) is { ByRegion: null, Default: string everywhere })
        {
            WriteNumberOrText(writer, everywhere);
            return;
        }
        writer.WriteStartObject();
        foreach ((string region, string text) in Entries(Get(source)!))
        {
            writer.WritePropertyName(region);
            WriteNumberOrText(writer, text);
        }
        writer.WriteEndObject();
    }

    private static List<KeyValuePair<string, string>> Entries(Material material)
    {
        List<KeyValuePair<string, string>> entries = material.ByRegion is null ? [] : [.. material.ByRegion];
        if (material.Default is not null)
            entries.Add(new("default", material.Default));
        return entries;
    }
}

internal sealed record RegionsKey(string Path, string Description) : CaseKey(Path, Description)
{
    public override string Schema =>
        """
            "type": "array", "items": { "type": "object", "required": ["center"], "additionalProperties": false, "properties": {
              "center": { "type": "array", "items": { "type": "number" }, "minItems": 2, "maxItems": 3 },
              "halfWidth": { "type": "number", "exclusiveMinimum": 0 } } }
            """;

    public override void Read(Setting setting, CaseDefinition target) =>
        target.Method.Regions = setting
            .Items()
            .ConvertAll(region =>
            {
                CaseReader.RefuseUnknown(region, ["center", "halfWidth"]);
                Setting centre = region.Child("center")
                    ?? throw region.Error("needs a center, as in { \"center\": [0, 0], \"halfWidth\": 0.5 }.");
                return new RegionSettings(
                    centre.Items().ConvertAll(ParseNumber),
                    region.Child("halfWidth") is { IsNull: false } width ? ParseNumber(width) : null
                );
            });

    public override bool IsSet(CaseDefinition source) => source.Method.Regions is not null;

    public override string? Check(CaseDefinition source) =>
        source.Method.Regions!.Count > Limits.Regions
            ? $"may list at most {Limits.Regions} regions. Use fewer, wider ones."
        : source.Method.Regions.Any(region => region.HalfWidth is not (null or > 0))
            ? "needs a positive halfWidth in each region."
        : null;

    public override void Write(Utf8JsonWriter writer, CaseDefinition source)
    {
        writer.WriteStartArray();
        foreach (RegionSettings region in source.Method.Regions!)
        {
            writer.WriteStartObject();
            writer.WriteNumbers("center", region.Center);
            if (region.HalfWidth is double width)
                writer.WriteNumber("halfWidth", width);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
    }
}
