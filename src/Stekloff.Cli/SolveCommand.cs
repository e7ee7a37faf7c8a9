using Stekloff.Cases;

namespace Stekloff.Cli;

internal static class SolveCommand
{
    public static int Run(StekloffSession session, string path, string[] overrides, string? folder)
    {
        folder ??= Path.Combine("results", Path.GetFileNameWithoutExtension(path));
        Result result;
        using (new ProgressLine(session))
            result = session.Solve(Load(session, path, overrides), folder);
        if (session.Rank == 0)
        {
            Console.Write(Table(result));
            Warn(session, result.Warnings.Concat(session.Runtime.UnusedOptions().Select(option => $"No solver of this run read the PETSc option {option}. Check its spelling and prefix.")));
            if (result.Strategy is not null)
                Console.Error.WriteLine($"{result.Case.Method.Name} chose {result.Strategy}.");
            Console.Error.WriteLine(
                $"{result.Case.Method.Name}: {result.Unknowns:N0} unknowns on {session.Ranks} rank{(session.Ranks > 1 ? "s" : "")} in {result.Timings["total"].Max:F2} s. Results are in {folder}");
        }
        return result.Trusted ? ExitStatus.Done : ExitStatus.Untrusted;
    }

    /// <summary>Collective.</summary>
    public static CaseDefinition Load(StekloffSession session, string path, string[] overrides)
    {
        Comm comm = session.Runtime.World;
        byte[] bytes = comm.FromRoot(() => InputFiles.Read(path, "case file", Limits.CaseBytes));
        return comm.Together(() => CaseReader.Read(bytes, path, overrides));
    }

    public static void Warn(StekloffSession session, IEnumerable<string> warnings)
    {
        foreach (string warning in session.Rank == 0 ? warnings : [])
            Console.Error.WriteLine($"warning: {warning}");
    }

    /// <summary>Plain columns, so that a script can read them too.</summary>
    private static string Table(Result result)
    {
        var table = new StringWriter();
        bool estimated = result.Eigenvalues[0].ErrorEstimate is not null;
        table.WriteLine($"{"index",5}{"re",20}{"im",20}{(estimated ? "  error estimate" : "")}");
        foreach (Eigenvalue eigenvalue in result.Eigenvalues)
        {
            table.Write($"{eigenvalue.Index,5}{Digits(eigenvalue.Value.Real),20}{Digits(eigenvalue.Value.Imaginary),20}");
            if (estimated)
                table.Write($"{eigenvalue.ErrorEstimate,16:0.0e+00}");
            table.WriteLine(result.Trusted ? "" : "  doubtful");
        }
        return table.ToString();
    }

    private static string Digits(double value)
    {
        bool isOrdinary = Math.Abs(value) is < 1e-13 or (>= 1e-4 and < 1e6);
        return isOrdinary ? (Math.Round(value, 12) + 0.0).ToString("F12") : value.ToString("0.000000000e+00");
    }
}
