using Stekloff.Output.Results;

namespace Stekloff.Cli;

/// <summary>Compiles the shim, whose sources are installed with the program.</summary>
internal static class SetupCommand
{
    /// <summary>How many run at once: few enough for a shared login node.</summary>
    private const int Compilers = 4;

    /// <summary>Shown when the build names no cause. A compiler's complaint comes last.</summary>
    private const int LinesOfLog = 15;

    public static int Run(string? output)
    {
        using var folder = new OutputFolder(null, output ?? NativeFiles.Folder);
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("stekloff");
        try
        {
            string build = Path.Combine(scratch.FullName, "build");
            string built = Path.Combine(scratch.FullName, "libraries");
            CMake(
                "-S",
                Path.Combine(AppContext.BaseDirectory, "shim/native"),
                "-B",
                build,
                "-DCMAKE_BUILD_TYPE=Release"
            );
            CMake("--build", build, "--parallel", $"{Compilers}");
            CMake("--install", build, "--prefix", built);
            string[] libraries = Directory.GetFiles(built);
            Array.ForEach(libraries, library =>
                folder.Stage(Path.GetFileName(library), () => File.ReadAllBytes(library))
            );
            folder.Commit(name => name is "libstekloff_real.so" or "libstekloff_complex.so");
            Console.Error.WriteLine(
                $"Built {string.Join(", ", libraries.Select(Path.GetFileName).Order())} in {folder.Location}"
            );
            if (output is not null)
                Console.Error.WriteLine($"Set STEKLOFF_NATIVE_DIR={Path.GetFullPath(output)} to use them.");
            return ExitStatus.Done;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static void CMake(params string[] arguments)
    {
        (int status, string log) = ChildProcess.Run(
            ["cmake", .. arguments],
            "Load or install CMake, a C compiler and pkg-config.",
            capturesErrors: true
        );
        if (status != 0)
            throw new SetupException($"The native libraries could not be built. {CauseIn(log)}");
    }

    /// <summary>What a failed build's log says of its cause.</summary>
    public static string CauseIn(string log)
    {
        // CMake indents the message under a line that says where it arose.
        string[] lines = log.Split('\n');
        string message = string.Join(
                ' ',
                lines
                    .SkipWhile(line => !line.StartsWith("CMake Error", StringComparison.Ordinal))
                    .Skip(1)
                    .TakeWhile(line => line is "" or [' ', ..])
                    .Select(line => line.Trim())
            )
            .Replace("  ", " ")
            .Trim();
        return message.Length > 0 ? message : $"The build ended with:\n{string.Join('\n', lines.TakeLast(LinesOfLog))}";
    }
}
