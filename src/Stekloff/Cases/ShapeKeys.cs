using System.Text.Json;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Cases;

/// <summary>One coordinate of a curve.</summary>
internal sealed record CurveKey(
    string Path,
    string Description,
    Func<CaseDefinition, string?> Get,
    Action<CaseDefinition, string> Set
) : CaseKey(Path, Description)
{
    public override string Schema => "\"type\": \"string\"";

    public static Vocabulary VocabularyOf(CaseDefinition source) => source.Vocabulary with { IsCurve = true };

    public override void Read(Setting setting, CaseDefinition target) =>
        Set(target, setting.Scalar("an expression in t"));

    public override bool IsSet(CaseDefinition source) => Get(source) is not null;

    public override string? Check(CaseDefinition source)
    {
        try
        {
            Formula.Parse(Get(source)!, VocabularyOf(source));
            return null;
        }
        catch (FormatException error)
        {
            return $"cannot be {Text.Quote(Get(source)!)}. {error.Message}";
        }
    }

    public override IEnumerable<string> ParametersIn(CaseDefinition source) =>
        Formula.ParametersIn(Get(source)!, VocabularyOf(source));

    public override void Write(Utf8JsonWriter writer, CaseDefinition source) => writer.WriteStringValue(Get(source));
}

internal sealed record PolygonKey(string Path, string Description) : CaseKey(Path, Description)
{
    public override string Schema =>
        """
            "type": "array", "minItems": 3,
            "items": { "type": "array", "items": { "type": ["number", "string"] }, "minItems": 2, "maxItems": 2 }
            """;

    public override void Read(Setting setting, CaseDefinition target) =>
        target.Mesh.Polygon = setting
            .Items()
            .ConvertAll(corner =>
                corner is { Kind: JsonTokenType.StartArray, Children: [Setting x, Setting y] }
                    ? (ParseNumber(x, target), ParseNumber(y, target))
                    : throw setting.Error("must be a list of pairs of coordinates, such as [[0, 0], [1, 0], [0, 1]].")
            );

    public override bool IsSet(CaseDefinition source) => source.Mesh.Polygon is not null;

    public override string? Check(CaseDefinition source)
    {
        IReadOnlyList<(double X, double Y)> corners = source.Mesh.Polygon!;
        if (corners.Count is < 3 or > Limits.PolygonCorners)
            return $"must have from 3 to {Limits.PolygonCorners:N0} corners, not {corners.Count:N0}.";
        bool isInRange = corners.All(corner => Math.Abs(corner.X) + Math.Abs(corner.Y) < CaseKeys.Huge);
        return isInRange ? null : $"must have coordinates below {CaseKeys.Huge:g}.";
    }

    public override void Write(Utf8JsonWriter writer, CaseDefinition source)
    {
        writer.WriteStartArray();
        foreach ((double x, double y) in source.Mesh.Polygon!)
            writer.WriteRawValue($"[{Text.Number(x)}, {Text.Number(y)}]");
        writer.WriteEndArray();
    }
}
