using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Stekloff.Interop;

/// <summary>Finds the shim's libraries: beside the program, or in the folder that STEKLOFF_NATIVE_DIR names.</summary>
internal static class NativeFiles
{
    public const string Rebuild = "run \"stekloff setup\" to build for the MPI and PETSc that are loaded now";

    public static string Folder { get; } = FindFolder();

    public static bool Exists(string name) => File.Exists(PathOf(name));

    public static nint Load(string name)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
            throw new SetupException($"{path} is missing. Load MPI and PETSc, and {Rebuild}.");
        try
        {
            return NativeLibrary.Load(path);
        }
        catch (DllNotFoundException error)
        {
            string cause = error.Message.Trim().Split('\n')[^1];
            throw new SetupException($"{path} cannot be loaded: {cause}. {Remedy(cause)}");
        }
    }

    public static nint Export(nint library, string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address)
            ? address
            : throw new SetupException(
                $"The libraries in {Folder} lack {name}, so they are from an earlier version. Load MPI and PETSc, and "
                    + $"{Rebuild}."
            );

    private static string FindFolder()
    {
        if (Environment.GetEnvironmentVariable("STEKLOFF_NATIVE_DIR") is { Length: > 0 } chosen)
            return chosen;

        // A program that references the library's package has them in a folder for its platform.
        string architecture = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        string packaged = Path.Combine(AppContext.BaseDirectory, $"runtimes/linux-{architecture}/native");
        return File.Exists(Path.Combine(packaged, "libstekloff_mpi.so")) ? packaged : AppContext.BaseDirectory;
    }

    /// <summary>
    /// The .NET runtime loads the system's C++ library first, and a process can have only one.
    /// </summary>
    private static string Remedy(string cause)
    {
        const string Name = "libstdc++.so.6";
        const string LacksVersion = @"version .(GLIBCXX|CXXABI).* \(required by (?<folder>.*)/[^/]*\)";
        const string LacksSymbol = @"^(?<folder>.*)/[^/]*: undefined symbol: (_Z[A-Z]*St|__cxa_)";
        Match lack = Regex.Match(cause, $"{LacksVersion}|{LacksSymbol}");
        if (!lack.Success)
            return $"Load the MPI and PETSc that it was built with, or {Rebuild}.";
        string beside = Path.GetFullPath(Path.Combine(lack.Groups["folder"].Value, Name));
        string newer = File.Exists(beside) ? beside : $"$(mpicc -print-file-name={Name})";
        return $"PETSc needs a newer C++ library than the system's. First run: export LD_PRELOAD={newer}";
    }

    private static string PathOf(string name) => Path.Combine(Folder, $"lib{name}.so");
}
