using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Stekloff.Cli;

internal static class InfoCommand
{
    public static int Run(StekloffSession session)
    {
        Console.WriteLine($"StekloffParallel {typeof(StekloffSession).Assembly.GetName().Version!.ToString(3)}");
        Console.WriteLine(
            $"{RuntimeInformation.FrameworkDescription}, "
                + $"{(Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128)}-bit vectors"
        );
        Console.WriteLine(
            $"MPI: {Adapter.MpiVersion}, {session.Ranks} rank(s), through MPI.NET "
                + $"{typeof(MPI.Communicator).Assembly.GetName().Version!.ToString(3)}"
        );
        foreach (bool complex in (bool[])[false, true])
        {
            Console.WriteLine(
                $"{(complex ? "Complex" : "Real")} build:{(Petsc.IsInstalled(complex) ? "" : " not installed")}"
            );
            foreach (string line in Petsc.IsInstalled(complex) ? session.Runtime.PetscFor(complex).Describe() : [])
                Console.WriteLine(
                    $"  {line.Replace(':', ' ').Replace("  ", ": ").Replace("mumps", "MUMPS").TrimEnd()}"
                );
        }
        return ExitStatus.Done;
    }
}
