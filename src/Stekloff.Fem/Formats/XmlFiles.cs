using System.Xml;
using System.Xml.Linq;

namespace Stekloff.Fem.Formats;

/// <summary>Reads XML that follows no link and expands no entity.</summary>
internal static class XmlFiles
{
    /// <summary>No mesh file comes near it, and building a deeper tree takes the square of its depth.</summary>
    private const int MostDepth = 64;

    private static readonly XmlReaderSettings Closed = new() { DtdProcessing = DtdProcessing.Ignore };

    /// <param name="utf8">Whatever its declaration says, which an editor leaves as it was.</param>
    public static XElement Root(ReadOnlySpan<byte> utf8, string source)
    {
        string text = TextFiles.Decode(utf8).TrimStart();
        try
        {
            using (var outline = XmlReader.Create(new StringReader(text), Closed))
            {
                while (outline.Read())
                {
                    if (outline.Depth > MostDepth)
                        throw new MeshException($"{source} is nested more than {MostDepth} deep. Save it again.");
                }
            }
            using var reader = XmlReader.Create(new StringReader(text), Closed);
            return XElement.Load(reader);
        }
        catch (XmlException error)
        {
            throw new MeshException(
                $"{source}, line {error.LineNumber}: this is not valid XML. "
                    + "The file is truncated or damaged; save or copy it again."
            );
        }
    }

    /// <summary>An attribute's value, or an empty text.</summary>
    public static string Text(this XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value.Trim() ?? "";
}
