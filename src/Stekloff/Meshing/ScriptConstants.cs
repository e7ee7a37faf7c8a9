using System.Text.RegularExpressions;

namespace Stekloff.Meshing;

/// <summary>
/// Sets a script's constants from outside. Gmsh's own -setnumber yields to a plain assignment in the script, so that
/// assignment is given the new value too.
/// </summary>
/// <param name="values">By name. Each name is a plain word.</param>
internal sealed partial class ScriptConstants(IReadOnlyDictionary<string, double>? values)
{
    private readonly HashSet<string> _assigned = [];

    /// <summary>Those that the scripts so far have mentioned, other than to assign them.</summary>
    public SortedSet<string> Used { get; } = new(StringComparer.Ordinal);

    public string[] Options => [.. Used.SelectMany(name => new[] { "-setnumber", name, Text.Number(values![name]) })];

    /// <summary>The script with the new values, on the same lines.</summary>
    public string Apply(string script, string path)
    {
        if (values is not { Count: > 0 })
            return script;
        string read = Assignments()
            .Replace(script, match => match.Groups["name"].Success ? $"{match.Groups["value"]};" : match.Value);
        Used.UnionWith(Words(read).Where(values.ContainsKey));
        return Assignments()
            .Replace(script, statement =>
            {
                string name = statement.Groups["name"].Value;

                // One that is worked out from itself only converts the value.
                if (
                    !values.TryGetValue(name, out double value) || Words(statement.Groups["value"].Value).Contains(name)
                )
                    return statement.Value;
                if (_assigned.Add(name))
                    return $"{name} = {Text.Number(value)};{new string('\n', statement.Value.Count('\n'))}";
                throw new InputException(
                    $"{path}, line {1 + script.AsSpan(0, statement.Index).Count('\n')}: {name} is assigned a second "
                        + $"time, so parameters.{name} cannot set it. Assign it once, and rename the rest."
                );
            });
    }

    private static IEnumerable<string> Words(string text) =>
        Variables().Matches(text).Select(match => match.Groups["name"].Value);

    /// <summary>Comments and strings, and then the words that are not an option's second half.</summary>
    [GeneratedRegex(
        """//[^\n]* | /\*[\s\S]*?\*/ | "[^"]*" | '[^']*' | (?<![\w.]) (?<name>[A-Za-z_]\w*)""",
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Variables();

    /// <summary>Comments, strings and declarations, which heed -setnumber, and then the plain assignments.</summary>
    [GeneratedRegex(
        """
            //[^\n]* | /\*[\s\S]*?\*/ | "[^"]*" | '[^']*'
            | DefineConstant\b (?>//[^\n]*|"[^"]*"|[^;"])* ;
            | (?<![\w.]) (?<name>[A-Za-z_]\w*) \s* =(?!=) (?<value>(?>//[^\n]*|"[^"]*"|[^;"])*) ;
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Assignments();
}
