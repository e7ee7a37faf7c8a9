using System.Text;
using System.Text.RegularExpressions;
using Stekloff.Fem.Formats;

namespace Stekloff.Meshing;

/// <summary>
/// A user's geometry script as Gmsh needs it. Gmsh reads neither byte-order marks nor UTF-16, picks its parser by
/// extension, silently drops a last statement that no line break follows, and obeys a script that saves or exits before
/// it has been meshed. Such a script goes as a mended copy.
/// </summary>
internal sealed partial class GmshScript
{
    /// <summary>Scripts that include each other deeper than this are left for Gmsh to complain of.</summary>
    private const int MostDepth = 8;

    private readonly string _scratch;
    private readonly bool _dropsRecombination;
    private readonly Dictionary<string, string> _originals = [];

    /// <param name="dropsRecombination">Whether to leave triangles and tetrahedra as they are.</param>
    public GmshScript(string path, string scratch, bool dropsRecombination = false, ScriptConstants? constants = null)
    {
        Constants = constants ?? new ScriptConstants(null);
        _scratch = scratch;
        _dropsRecombination = dropsRecombination;
        Location = Prepare(path, 0) ?? Path.GetFullPath(path);
        _originals[Location] = path;
    }

    /// <summary>The file to give to Gmsh.</summary>
    public string Location { get; }

    public ScriptConstants Constants { get; }

    /// <summary>What must follow it on Gmsh's command line.</summary>
    public string[] Options => Constants.Options;

    /// <summary>The expression for the field that sets the script's own cell sizes, if it has one.</summary>
    public string? BackgroundField { get; private set; }

    public bool Recombines { get; private set; }

    /// <summary>Gmsh's words, with the user's own file names in place of the copies'.</summary>
    public string InUsersTerms(string message) =>
        _originals.Aggregate(message, (text, file) => text.Replace(file.Key, file.Value, StringComparison.Ordinal));

    /// <summary>Comments and strings, in which nothing is a command, and then the commands that matter here.</summary>
    [GeneratedRegex(
        """
            //[^\n]* | /\*[\s\S]*?\*/ | "[^"]*" | '[^']*'
            | (?<![\w.]) (?:
                (?<ending> Exit\b [^;\n]* ; | (?:Save|Print)\b (?!\s*[.=]) \s* (?:"[^"]*"|[^;"])* ;)
              | (?<recombine> Recombine(?:Mesh)?\b [^;]* ;)
              | Background \s+ Field \s* = (?<field>[^;]*) ;
              | (?<load> (?:Merge|Include)\b \s* ) (?<file> (?:"[^"]*"|[^;"])* ) (?<close> ;)
              | (?<load> ShapeFromFile \s* \( ) (?<file> (?:"[^"]*"|[^;"])*? ) (?<close> \) \s* ;)
              | (?<folder> CurrentDir(?:ectory)?\b )
            )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Commands();

    /// <summary>The mended copy of a script, or null if it and all that it includes can go as they are.</summary>
    private string? Prepare(string path, int depth)
    {
        byte[] bytes = InputFiles.Read(path, "geometry script", Limits.MeshBytes);
        string text = TextFiles.Decode(TextFiles.AsUtf8(bytes)).Replace("\r\n", "\n").Replace('\r', '\n');
        text = Constants.Apply(text, path);
        bool needsCopy =
            !path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase)
            || !text.EndsWith('\n')
            || !Encoding.UTF8.GetBytes(text).AsSpan().SequenceEqual([.. bytes.Where(letter => letter != '\r')]);

        // The copy reaches the script's folder through a link, so that no name of the user's is pasted into a script.
        string name = Path.GetRandomFileName().Replace(".", "");
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        string Mend(Match command)
        {
            Recombines |= command.Groups["recombine"].Success;
            BackgroundField = command.Groups["field"].Success ? command.Groups["field"].Value : BackgroundField;
            if (command.Groups["ending"].Success || (command.Groups["recombine"].Success && _dropsRecombination))
            {
                // The lines keep their numbers.
                needsCopy = true;
                return new string('\n', command.Value.Count('\n'));
            }
            if (command.Groups["folder"].Success)
                return $"\"{name}/\"";
            if (!command.Groups["load"].Success)
                return command.Value;

            string file = command.Groups["file"].Value.Trim();
            string? literal = file is ['"', .. string inside, '"'] && !inside.Contains('"') ? inside : null;
            string? included = literal is null ? null : Path.Combine(folder, literal);
            bool isScript =
                command.Value.StartsWith("Include", StringComparison.Ordinal)
                || file.EndsWith(".geo\"", StringComparison.Ordinal);
            string? copy = isScript && File.Exists(included) && depth < MostDepth ? Prepare(included, depth + 1) : null;
            needsCopy |= copy is not null;
            string place =
                copy is not null ? $"\"{Path.GetFileName(copy)}\""
                : file.Contains("CurrentDir", StringComparison.Ordinal) ? Commands().Replace(file, Mend)
                : Path.IsPathRooted(literal) ? file
                : $"StrCat(\"{name}/\", {file})";
            return $"{command.Groups["load"].Value} {place}{command.Groups["close"].Value}";
        }
        string mended = Commands().Replace(text, Mend);
        if (!needsCopy)
            return null;
        string location = Path.Combine(_scratch, $"{name}.geo");
        Directory.CreateSymbolicLink(Path.Combine(_scratch, name), folder);
        File.WriteAllText(location, mended + "\n");
        _originals[location] = path;
        _originals[Path.Combine(_scratch, name) + "/"] = folder + "/";
        return location;
    }
}
