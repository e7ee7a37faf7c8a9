using System.Text;

namespace Stekloff.Cli;

/// <summary>
/// Standard output and error as plain streams. Console's own writers send terminal escapes to the pseudo-terminal that
/// mpiexec provides, and those would end up in redirected output.
/// </summary>
internal static class Terminal
{
    /// <summary>Discards on all ranks but the first.</summary>
    public static TextWriter Out { get; set; } = Open(Console.OpenStandardOutput());

    public static TextWriter Error { get; } = Open(Console.OpenStandardError());

    private static StreamWriter Open(Stream stream) => new(stream, new UTF8Encoding(false), 1 << 14) { AutoFlush = true };
}
