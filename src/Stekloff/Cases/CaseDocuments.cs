using System.Text.Json;

namespace Stekloff.Cases;

/// <summary>Writes a case as JSON, and the schema that lets editors complete one.</summary>
internal static class CaseDocuments
{
    public static void Write(Utf8JsonWriter writer, CaseDefinition source, string prefix = "")
    {
        writer.WriteStartObject();
        if (prefix.Length == 0)
            writer.WriteNumber("formatVersion", CaseKeys.FormatVersion);
        foreach (
            IGrouping<string, CaseKey> group in CaseKeys
                .Under(prefix)
                .Where(group => group.Any(key => key.IsSet(source)))
        )
        {
            writer.WritePropertyName(group.Key);
            if (group.First().Path == prefix + group.Key)
                group.First().Write(writer, source);
            else
                Write(writer, source, $"{prefix}{group.Key}.");
        }
        writer.WriteEndObject();
    }

    public static byte[] JsonSchema()
    {
        const string Head = """
            "$schema": "http://json-schema.org/draft-07/schema#", "title": "StekloffParallel case",
            "required": ["problem", "mesh"],
            """;
        using var schema = JsonDocument.Parse(SectionSchema("", Head));
        return JsonOutput.Document(schema.WriteTo);
    }

    private static string SectionSchema(string prefix, string head = "")
    {
        List<string> properties = [];
        if (prefix.Length == 0)
        {
            properties.Add(""" "$schema": { "type": "string" } """);
            properties.Add($$""" "formatVersion": { "const": {{CaseKeys.FormatVersion}} } """);
        }
        foreach (IGrouping<string, CaseKey> group in CaseKeys.Under(prefix))
        {
            CaseKey key = group.First();
            string schema =
                key.Path == prefix + group.Key
                    ? $$"""{ "description": "{{key.Description}}", {{key.Schema}} }"""
                    : SectionSchema($"{prefix}{group.Key}.");
            properties.Add($"\"{group.Key}\": {schema}");
        }
        string members = string.Join(", ", properties);
        return $$"""{ {{head}} "type": "object", "additionalProperties": false, "properties": { {{members}} } }""";
    }
}
