using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Cases;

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
                Formula.Parse(text, source.Vocabulary);
            }
            catch (FormatException error)
            {
                return $"{(Get(source)!.ByRegion is null ? "" : $"for {Text.Quote(region)} ")}cannot be "
                    + $"{Text.Quote(text)}. {error.Message}";
            }
        }
        return Entries(Get(source)!).Count == 0 ? $"is empty. Give {Wanted}." : null;
    }

    public override IEnumerable<string> ParametersIn(CaseDefinition source) =>
        Entries(Get(source)!).SelectMany(entry => Formula.ParametersIn(entry.Value, source.Vocabulary));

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
