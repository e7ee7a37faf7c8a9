using System.Text.Json;

namespace Stekloff.Cases;

/// <summary>It is read before the keys whose expressions may use it.</summary>
internal sealed record ParametersKey(string Path, string Description) : CaseKey(Path, Description)
{
    /// <summary>Far more than a name needs.</summary>
    private const int LongestName = 60;

    public override string Schema => """ "type": "object", "additionalProperties": { "type": ["number", "string"] } """;

    public override void Read(Setting setting, CaseDefinition target)
    {
        if (setting.Kind != JsonTokenType.StartObject)
            throw setting.Error("must be an object of numbers by name, such as { \"radius\": 0.25 }.");
        target.Parameters = setting
            .Children.Where(child => child is not { IsNull: true, IsOverride: true })
            .ToDictionary(child => child.Name, child => ParseNumber(child, target));
    }

    public override bool IsSet(CaseDefinition source) => source.Parameters is { Count: > 0 };

    public override string? Check(CaseDefinition source)
    {
        if (source.Parameters!.Count > Limits.Parameters)
            return $"may have at most {Limits.Parameters} entries. Use fewer.";
        foreach ((string name, double value) in source.Parameters)
        {
            bool isWord = name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_');
            if (!isWord || name.Length is 0 or > LongestName || char.IsAsciiDigit(name[0]))
                return $"cannot have the name {Text.Quote(name)}. Use a letter, and then letters, digits or _.";
            if (!double.IsFinite(value))
                return $"has no finite value for {name}. Give it one.";
        }
        return null;
    }

    public override void Write(Utf8JsonWriter writer, CaseDefinition source)
    {
        writer.WriteStartObject();
        foreach ((string name, double value) in source.Parameters!)
            writer.WriteNumber(name, value);
        writer.WriteEndObject();
    }
}
