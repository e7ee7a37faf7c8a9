using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>Finds the shim's libraries: beside the program, or in the folder that STEKLOFF_NATIVE_DIR names.</summary>
internal static class NativeFiles
{
    public static bool Exists(string name) => File.Exists(PathOf(name));

    public static nint Load(string name)
    {
        string path = PathOf(name);
        if (!File.Exists(path))
            throw new NativeException($"{path} is missing. Run scripts/build to compile it.");
        try
        {
            return NativeLibrary.Load(path);
        }
        catch (DllNotFoundException error)
        {
            string cause = error.Message.Trim().Split('\n')[^1];
            throw new NativeException(
                $"{path} cannot be loaded: {cause}. Load the MPI and PETSc that it was built with, or run scripts/build again.");
        }
    }

    private static string PathOf(string name) =>
        Path.Combine(Environment.GetEnvironmentVariable("STEKLOFF_NATIVE_DIR") ?? AppContext.BaseDirectory, $"lib{name}.so");
}

/// <summary>A native library is missing or reported an error.</summary>
internal sealed class NativeException(string message, int petscCode = 0) : Exception(message)
{
    /// <summary>Whether PETSc refused a value, a type or a combination, as it does with a bad option.</summary>
    public bool IsRefusal => petscCode is 56 or 62 or 63 or 65 or 73 or 75 or 83 or 86 or 92 or 95;
}
