using System.Text.Json;

namespace Stekloff.Cases;

internal sealed record RegionsKey(string Path, string Description) : CaseKey(Path, Description)
{
    public override string Schema =>
        """
            "type": "array", "items": { "type": "object", "required": ["center"], "additionalProperties": false,
              "properties": {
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
                    centre.Items().ConvertAll(item => ParseNumber(item, target)),
                    region.Child("halfWidth") is { IsNull: false } width ? ParseNumber(width, target) : null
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
