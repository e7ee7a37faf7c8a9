using System.Text.RegularExpressions;
using Stekloff.Fem.Formats;

namespace Stekloff.Meshing;

/// <summary>
/// What Gmsh does not tell of a STEP file: its unit of length, and the names of the solids within each product.
/// </summary>
internal sealed partial class StepText
{
    private readonly string _text;
    private readonly Dictionary<long, Entity> _entities = [];

    public StepText(byte[] bytes)
    {
        _text = TextFiles.Decode(TextFiles.AsUtf8(bytes));
        foreach (Match match in Entities().Matches(_text))
        {
            string arguments = match.Groups["arguments"].Value;
            string name = Strings().Match(arguments).Groups[1].Value;
            long[] links =
            [
                .. Links().Matches(Strings().Replace(arguments, "")).Select(link => Number(link.Groups[1])),
            ];
            _entities[Number(match.Groups["number"])] = new Entity(match.Groups["type"].Value, Decoded(name), links);
        }
    }

    /// <summary>What shows that part of it is missing, or null. OpenCASCADE would build whatever is left.</summary>
    public string? Damage
    {
        get
        {
            if (!_text.Contains("END-ISO-10303-21", StringComparison.OrdinalIgnoreCase))
                return "it has no END-ISO-10303-21";
            HashSet<long> defined = [];
            HashSet<long> used = [];
            foreach (Match mention in Mentions().Matches(_text).Where(match => match.Groups["number"].Success))
                (mention.Groups["defines"].Success ? defined : used).Add(Number(mention.Groups["number"]));

            // Some writers put #0 where they have nothing to name.
            used.ExceptWith([0, .. defined]);
            return used.Count > 0 ? $"it names the entity #{used.Min()}, and does not have it" : null;
        }
    }

    /// <summary>As OpenCASCADE calls it, and in words. Null where the file's parts differ, or have another.</summary>
    public (string Code, string Words)? Unit
    {
        get
        {
            // A unit such as the inch is defined through a metric one, which is then not the file's own.
            string[] converted =
            [
                .. Conversions().Matches(_text).Select(unit => unit.Groups[1].Value.ToUpperInvariant()),
            ];
            string[] metric = [.. Prefixes().Matches(_text).Select(unit => unit.Groups[1].Value)];
            return (converted.Length > 0 ? converted : metric).Distinct().ToArray() switch
            {
                ["MICRO"] => ("UM", "micrometres"),
                ["MILLI" or "MILLIMETRE" or "MILLIMETER"] => ("MM", "millimetres"),
                ["CENTI" or "CENTIMETRE" or "CENTIMETER"] => ("CM", "centimetres"),
                ["" or "METRE" or "METER"] => ("M", "metres"),
                ["INCH"] => ("INCH", "inches"),
                ["FOOT"] => ("FT", "feet"),
                _ => null,
            };
        }
    }

    /// <summary>For each product that has solids, its name and theirs, in the order in which it lists them.</summary>
    public List<(string Product, string[] Solids)> Products()
    {
        ILookup<long, long> alternatives = _entities
            .Values.Where(entity => entity is { Type: "SHAPE_REPRESENTATION_RELATIONSHIP", Links.Length: 2 })
            .SelectMany(entity => new[] { entity.Links, [entity.Links[1], entity.Links[0]] })
            .ToLookup(pair => pair[0], pair => pair[1]);
        List<(string, string[])> products = [];
        foreach (Entity link in _entities.Values.Where(entity => entity.Type == "SHAPE_DEFINITION_REPRESENTATION"))
        {
            // Its shape belongs to a definition, that to a version, and that to the product.
            Entity? product = First(First(First(First(link))));
            long[] shapes = [.. link.Links.Skip(1).SelectMany(shape => alternatives[shape].Prepend(shape))];
            string[] solids =
            [
                .. shapes
                    .SelectMany(shape => _entities.GetValueOrDefault(shape)?.Links ?? [])
                    .Select(item => _entities.GetValueOrDefault(item))
                    .Where(item => item?.Type is "MANIFOLD_SOLID_BREP" or "BREP_WITH_VOIDS" or "FACETED_BREP")
                    .Select(solid => solid!.Name == "NONE" ? "" : solid.Name),
            ];
            if (product?.Type == "PRODUCT" && solids.Length > 0)
                products.Add((product.Name, solids));
        }
        return products;
    }

    private Entity? First(Entity? entity) =>
        entity?.Links is [long first, ..] ? _entities.GetValueOrDefault(first) : null;

    private static long Number(Group digits) => long.Parse(digits.ValueSpan);

    /// <summary>STEP writes a quote twice, and letters beyond ASCII as hexadecimal.</summary>
    private static string Decoded(string text) =>
        Escapes()
            .Replace(text.ReplaceLineEndings("").Replace("''", "'"), escape =>
                string.Concat(escape.Groups["code"].Captures.Select(code => (char)Convert.ToInt32(code.Value, 16)))
            )
            .Trim();

    [GeneratedRegex(
        """
            \#(?<number>\d{1,18}) \s* = \s*
            (?<type> PRODUCT\w* | \w*SHAPE_\w*REPRESENTATION\w* | \w+_BREP | BREP_WITH_VOIDS )
            \s* \( (?<arguments> (?>'[^']*'|[^;'])* ) ;
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Entities();

    [GeneratedRegex("'((?>[^']|'')*)'")]
    private static partial Regex Strings();

    /// <summary>Texts and comments, and then the numbers of entities.</summary>
    [GeneratedRegex(@"'[^']*'|/\*[\s\S]*?\*/|#(?<number>\d{1,18})(?<defines>\s*=)?")]
    private static partial Regex Mentions();

    [GeneratedRegex(@"#(\d{1,18})")]
    private static partial Regex Links();

    [GeneratedRegex(@"\\X2\\(?<code>[0-9A-F]{4})+\\X0\\|\\X\\(?<code>[0-9A-F]{2})")]
    private static partial Regex Escapes();

    [GeneratedRegex(@"SI_UNIT\s*\(\s*(?:\$|\.(\w+)\.)\s*,\s*\.METRE\.")]
    private static partial Regex Prefixes();

    [GeneratedRegex(@"CONVERSION_BASED_UNIT\s*\(\s*'(\w+)'[^;]*LENGTH_UNIT")]
    private static partial Regex Conversions();

    /// <param name="Name">Its first text.</param>
    /// <param name="Links">The entities that it names, in order.</param>
    private sealed record Entity(string Type, string Name, long[] Links);
}
