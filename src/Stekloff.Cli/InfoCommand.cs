using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Stekloff.Cli;

internal static class InfoCommand
{
    public static int Run(StekloffSession session)
    {
        Console.WriteLine($"StekloffParallel {typeof(StekloffSession).Assembly.GetName().Version!.ToString(3)}");
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {VectorBits()}-bit vectors");
        Console.WriteLine(
            $"MPI: {Adapter.MpiVersion}, {session.Ranks} rank(s), through MPI.NET "
                + $"{typeof(MPI.Communicator).Assembly.GetName().Version!.ToString(3)}"
        );
        DescribeBuild(session, complex: false);
        DescribeBuild(session, complex: true);
        return ExitStatus.Done;
    }

    private static int VectorBits()
    {
        if (Vector512.IsHardwareAccelerated)
            return 512;
        return Vector256.IsHardwareAccelerated ? 256 : 128;
    }

    private static void DescribeBuild(StekloffSession session, bool complex)
    {
        bool isInstalled = Petsc.IsInstalled(complex);
        Console.WriteLine($"{(complex ? "Complex" : "Real")} build:{(isInstalled ? "" : " not installed")}");
        if (!isInstalled)
            return;
        foreach (string line in session.Runtime.PetscFor(complex).Describe())
            Console.WriteLine($"  {line.Replace(':', ' ').Replace("  ", ": ").Replace("mumps", "MUMPS").TrimEnd()}");
    }
}
