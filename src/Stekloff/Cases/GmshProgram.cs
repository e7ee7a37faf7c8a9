using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Stekloff.Fem.Formats;

namespace Stekloff.Cases;

/// <param name="Usual">Holds unless the script sets Mesh.ElementOrder.</param>
internal sealed record GeometryOrder(int Usual, int LeastInPlane = 1, int LeastInSolid = 1);

/// <summary>Meshes a geometry script by running Gmsh.</summary>
internal static class GmshProgram
{
    public static byte[] Mesh(string path, byte[] script, GeometryOrder order)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("stekloff");
        try
        {
            // Gmsh reads neither byte-order marks nor UTF-16, and picks its parser by extension. Such a script goes as a copy.
            byte[] plain = Encoding.UTF8.GetBytes(TextFiles.Decode(TextFiles.AsUtf8(script)).Replace("\r\n", "\n").Replace('\r', '\n'));
            string input = Path.GetFullPath(path),
                output = Path.Combine(scratch.FullName, "mesh.msh");
            if (
                !path.EndsWith(".geo", StringComparison.OrdinalIgnoreCase)
                || !plain.AsSpan().SequenceEqual([.. script.Where(letter => letter != '\r')])
            )
                File.WriteAllBytes(input = Path.Combine(scratch.FullName, "geometry.geo"), plain);

            // The dimension is known only once the script has run, so a second script chooses the order.
            string steps = Path.Combine(scratch.FullName, "steps.geo");
            File.WriteAllText(
                steps,
                $"""
                stekloffGiven = Mesh.ElementOrder;
                Mesh.ElementOrder = 1;
                Mesh 3;
                stekloffLeast = Mesh.NbTetrahedra > 0 ? {order.LeastInSolid} : {order.LeastInPlane};
                SetOrder stekloffGiven > stekloffLeast ? stekloffGiven : stekloffLeast;

                """
            );
            string[] options = ["-order", $"{order.Usual}", "-save", "-format", "msh41", "-bin", "-v", "2", "-o", output];
            string log = Run(path, [input, steps, .. options], out int status);
            string? complaint = log.Split('\n').FirstOrDefault(line => line.Contains("Error", StringComparison.Ordinal));
            if (status != 0 || complaint is not null || !File.Exists(output))
            {
                string cause = complaint?.Split(':', 2)[^1].Replace(input, path).Trim() ?? $"it ended with status {status}";
                throw new InputException($"Gmsh could not mesh {path}: {cause}. Open the file in Gmsh to correct it.");
            }
            return InputFiles.Read(output, "mesh that Gmsh made,", Limits.MeshBytes);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Run(string path, string[] arguments, out int status)
    {
        var start = new ProcessStartInfo("gmsh", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A Gmsh built with MPI would otherwise take itself for one of this job's ranks.
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "OMPI" or "PMIX" or "PMI" or "SLURM").ToArray())
            start.Environment.Remove(name);
        try
        {
            using Process gmsh = Process.Start(start)!;
            gmsh.StandardInput.Close();
            Task<string> errors = gmsh.StandardError.ReadToEndAsync();
            string log = gmsh.StandardOutput.ReadToEnd() + errors.Result;
            gmsh.WaitForExit();
            status = gmsh.ExitCode;
            return log;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"{path} is a Gmsh geometry, but gmsh is not on the PATH. Install Gmsh, or mesh it elsewhere and give the .msh file."
            );
        }
    }
}
