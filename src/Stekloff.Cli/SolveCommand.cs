namespace Stekloff.Cli;

internal static class SolveCommand
{
    public static int Run(StekloffSession session, CaseArguments arguments, bool resume)
    {
        Ranks.StopOnSignals(session);
        string folder = arguments.Folder();
        Result result;
        using (new ProgressLine(session))
            result = resume
                ? session.Resume(arguments.Load(session), folder)
                : session.Solve(arguments.Load(session), folder);
        if (session.Rank == 0)
        {
            Console.Write(Tables.Eigenvalues(result));
            if (resume)
                Console.Error.WriteLine(
                    result.ResumedAfter is null
                        ? $"{folder} had no checkpoint, so the run began afresh."
                        : $"Resumed after {result.ResumedAfter}."
                );
            Conclude(session, result, folder);
        }

        return result.Trusted ? ExitStatus.Done : ExitStatus.Untrusted;
    }

    /// <summary>The warnings and the last line of a run, for the first rank.</summary>
    public static void Conclude(StekloffSession session, Result result, string folder)
    {
        Warn(
            session,
            result.Warnings.Concat(
                session
                    .Runtime.UnusedOptions()
                    .Select(option =>
                        $"No solver of this run read the PETSc option {option}. Check its spelling and prefix."
                        + (option is ['-', 'p', 'c', '_', ..] ? " It may need solver.linear set to petsc." : "")
                    )
            )
        );
        if (result.Complete)
            Console.Error.WriteLine(result.Completeness);
        if (result.Strategy is not null)
            Console.Error.WriteLine($"{result.Case.Method.Name} chose {result.Strategy}.");
        Console.Error.WriteLine(
            $"{result.Case.Method.Name}: {result.Unknowns:N0} unknowns on {Text.Count(session.Ranks, "rank")} "
                + $"in {result.Timings["total"].Max:F2} s. Results are in {folder}"
        );
    }

    public static void Warn(StekloffSession? session, IEnumerable<string> warnings)
    {
        if (session is { Rank: not 0 })
            return;
        foreach (string warning in warnings)
            Console.Error.WriteLine($"warning: {warning}");
    }
}
