using System.Text;
using Stekloff.Cases;

namespace Stekloff.Cli;

internal static class InitCommand
{
    private const string SchemaName = "stekloff.schema.json";

    private const string Starter = $$"""
        {
          "$schema": "{{SchemaName}}",
          "problem": { "type": "scattering", "wavenumber": 1, "index": "4+4i" },
          "mesh": { "domain": "l-shape" },
          "eigenvalues": { "count": 4 },
          "method": { "name": "auto", "tolerance": 1e-8 }
        }

        """;

    public static int Run(string path)
    {
        Write(path);
        Console.WriteLine($"Wrote {path} and {SchemaName}. Solve it with: stekloff solve {path}");
        return ExitStatus.Done;
    }

    private static void Write(string path)
    {
        if (Path.Exists(path))
            throw new InputException($"{path} already exists. Name a new file, as in \"stekloff init other.json\".");
        try
        {
            string folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!).FullName;
            File.WriteAllBytes(Path.Combine(folder, SchemaName), CaseDocuments.JsonSchema());
            File.WriteAllBytes(path, Encoding.UTF8.GetBytes(Starter));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path} cannot be written: {error.Message} Choose another place.");
        }
    }
}
