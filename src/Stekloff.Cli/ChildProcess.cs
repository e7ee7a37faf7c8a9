using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Stekloff.Cli;

internal static partial class ChildProcess
{
    /// <summary>The words that start this program again.</summary>
    public static string[] Self { get; } =
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(ChildProcess).Assembly.Location]
            : [Environment.ProcessPath!];

    /// <summary>
    /// Runs a program with no shell between, and passes SIGTERM on to it. Its standard error is ours unless captured.
    /// </summary>
    /// <param name="wayOut">What to do if the program is missing.</param>
    /// <param name="defaults">Variables for it, as NAME=value, unless they are set already.</param>
    public static (int Status, string Output) Run(
        string[] words,
        string wayOut,
        bool capturesErrors = false,
        params string[] defaults
    )
    {
        const int Terminate = 15;
        var start = new ProcessStartInfo(words[0], words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = capturesErrors,
        };
        foreach (string[] variable in defaults.Select(text => text.Split('=', 2)))
            start.Environment.TryAdd(variable[0], variable[1]);
        try
        {
            using Process child = Process.Start(start)!;
            using var forwarding = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
                _ = Kill(child.Id, Terminate)
            );
            child.StandardInput.Close();
            Task<string> errors = capturesErrors ? child.StandardError.ReadToEndAsync() : Task.FromResult("");
            string output = child.StandardOutput.ReadToEnd() + errors.Result;
            child.WaitForExit();
            return (child.ExitCode, output);
        }
        catch (Win32Exception)
        {
            throw new SetupException($"{words[0]} cannot be run. {wayOut}");
        }
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int process, int signal);
}
