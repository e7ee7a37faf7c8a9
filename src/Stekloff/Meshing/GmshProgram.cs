using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace Stekloff.Meshing;

/// <summary>Runs Gmsh on a geometry script.</summary>
internal static class GmshProgram
{
    /// <summary>In milliseconds, between looks for a signal to stop. Gmsh would otherwise outlive the run.</summary>
    private const int BetweenLooks = 200;

    /// <summary>
    /// The mesh file that results from some steps after the script. Only the first rank runs Gmsh. Collective.
    /// </summary>
    /// <param name="steps">In Gmsh's language, given the script.</param>
    /// <param name="options">Defaults, which the script may override.</param>
    /// <exception cref="GmshException">Gmsh reported an error.</exception>
    public static byte[] MeshOnRoot(
        Comm comm,
        string path,
        Func<GmshScript, string> steps,
        string[] options,
        bool dropsRecombination = false
    )
    {
        // The first byte tells the other ranks whether a mesh or a complaint follows.
        const byte Meshed = 0;
        const byte BadScript = 1;
        const byte BadMesh = 2;
        const byte Stopped = 3;
        byte[] answer = comm.FromRoot(() =>
        {
            try
            {
                return [Meshed, .. Mesh(path, steps, options, dropsRecombination)];
            }
            catch (GmshException error)
            {
                return [error.IsInScript ? BadScript : BadMesh, .. Encoding.UTF8.GetBytes(error.Message)];
            }
            catch (StoppedException)
            {
                return [Stopped];
            }
        });
        if (answer[0] == Stopped)
            throw new StoppedException();
        return answer[0] == Meshed
            ? answer[1..]
            : throw new GmshException(Encoding.UTF8.GetString(answer.AsSpan(1)), answer[0] == BadScript);
    }

    private static byte[] Mesh(string path, Func<GmshScript, string> steps, string[] options, bool dropsRecombination)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("stekloff");
        try
        {
            var script = new GmshScript(path, scratch.FullName, dropsRecombination);
            string after = Path.Combine(scratch.FullName, "steps.geo");
            string output = Path.Combine(scratch.FullName, "mesh.msh");
            File.WriteAllText(after, steps(script) + "\n");
            string[] saving = ["-save", "-format", "msh41", "-bin", "-v", "2", "-o", output];
            string log = Run(path, [script.Location, after, .. options, .. saving], out int status);
            string? complaint = log.Split('\n')
                .FirstOrDefault(line => line.Contains("Error", StringComparison.Ordinal));
            if (status == 0 && complaint is null && File.Exists(output))
                return InputFiles.Read(output, "mesh that Gmsh made,", Limits.MeshBytes);
            string cause = complaint is null
                ? $"it ended with status {status}"
                : script.InUsersTerms(complaint.Split(':', 2)[^1]).Trim();
            throw new GmshException($"Gmsh could not mesh {path}: {cause}. {WayOut(cause)}", cause.Contains(", line "));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string WayOut(string cause) =>
        cause.Contains("only available with OpenCASCADE") ? "Begin the script with SetFactory(\"OpenCASCADE\");"
        : cause.Contains("Unable to recover the edge") ? "Two curves probably cross. Open the file in Gmsh to see them."
        : "Open the file in Gmsh to correct it.";

    private static string Run(string path, string[] arguments, out int status)
    {
        var start = new ProcessStartInfo("gmsh", arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // A Gmsh built with MPI would otherwise take itself for one of this job's ranks.
        foreach (
            string name in start
                .Environment.Keys.Where(name => name.Split('_')[0] is "OMPI" or "PMIX" or "PMI" or "SLURM")
                .ToArray()
        )
            start.Environment.Remove(name);
        try
        {
            using Process gmsh = Process.Start(start)!;
            gmsh.StandardInput.Close();
            Task<string> errors = gmsh.StandardError.ReadToEndAsync();
            Task<string> output = gmsh.StandardOutput.ReadToEndAsync();
            while (!gmsh.WaitForExit(BetweenLooks))
            {
                if (!Adapter.StopRequested())
                    continue;
                gmsh.Kill(entireProcessTree: true);
                gmsh.WaitForExit();
                throw new StoppedException();
            }
            status = gmsh.ExitCode;
            return output.Result + errors.Result;
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"{path} is a Gmsh geometry, but gmsh is not on the PATH. "
                    + "Install Gmsh, or mesh it elsewhere and give the .msh file."
            );
        }
    }
}

/// <param name="isInScript">Whether the script itself is at fault, and not the meshing.</param>
internal sealed class GmshException(string message, bool isInScript) : Exception(message)
{
    public bool IsInScript => isInScript;
}
