using System.Text.Encodings.Web;
using System.Text.Json;

namespace Stekloff.Runtime;

internal static class JsonOutput
{
    /// <summary>An indented document that keeps "4+4i" and accents readable.</summary>
    public static byte[] Document(Action<Utf8JsonWriter> write)
    {
        using var stream = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new JsonWriterOptions { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
            )
        )
            write(writer);
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    public static void WriteNumbers(this Utf8JsonWriter writer, string name, IEnumerable<double> numbers)
    {
        writer.WriteStartArray(name);
        foreach (double number in numbers)
            writer.WriteNumberValue(number);
        writer.WriteEndArray();
    }

    public static void WriteObjects<T>(
        this Utf8JsonWriter writer,
        string name,
        IEnumerable<T> items,
        Action<T> writeMembers
    )
    {
        writer.WriteStartArray(name);
        foreach (T item in items)
        {
            writer.WriteStartObject();
            writeMembers(item);
            writer.WriteEndObject();
        }
        writer.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter writer, string name, IEnumerable<string> texts)
    {
        writer.WriteStartArray(name);
        foreach (string text in texts)
            writer.WriteStringValue(text);
        writer.WriteEndArray();
    }

    public static void WriteObject(this Utf8JsonWriter writer, string name, Action writeMembers)
    {
        writer.WriteStartObject(name);
        writeMembers();
        writer.WriteEndObject();
    }

    /// <summary>Null for a value that is missing or not finite.</summary>
    public static void WriteComplex(this Utf8JsonWriter writer, string name, Complex? value)
    {
        if (value is not Complex number || !Complex.IsFinite(number))
        {
            writer.WriteNull(name);
            return;
        }

        writer.WriteObject(name, () =>
        {
            writer.WriteNumber("re", number.Real + 0.0);
            writer.WriteNumber("im", number.Imaginary + 0.0);
        });
    }
}
