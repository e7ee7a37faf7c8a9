namespace Stekloff.Cli;

internal static class ExitStatus
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Untrusted = 3;
}

/// <summary>Runs a command on every rank, and turns whatever goes wrong into one message and one exit status.</summary>
internal static class Ranks
{
    public static int Run(string[] petscOptions, Func<StekloffSession, int> command)
    {
        StekloffSession session;
        try
        {
            session = new StekloffSession(petscOptions);
        }
        catch (NativeException error)
        {
            Report(error.Message);
            return ExitStatus.Failed;
        }

        Adapter.AdviseManagedHeap();
        if (session.Rank != 0)
            Console.SetOut(TextWriter.Null);
        int status;
        try
        {
            status = command(session);
        }
        catch (Exception error) when (error is InputException or UntrustedException)
        {
            // Every rank has this same exception, so they can end in good order.
            if (session.Rank == 0)
                Report(error.Message);
            status = error is InputException ? ExitStatus.BadInput : ExitStatus.Untrusted;
        }
        catch (Exception error) when (Abort(session, error, petscOptions.Length > 0))
        {
            throw;
        }
        session.Dispose();
        return status;
    }

    /// <summary>
    /// Ends the whole job, and never returns. It runs as an exception filter, before the stack unwinds: disposing PETSc's
    /// objects on the way would wait for ranks that know nothing of the failure.
    /// </summary>
    private static bool Abort(StekloffSession session, Exception error, bool hasPetscOptions)
    {
        bool badOption = hasPetscOptions && error is NativeException { IsRefusal: true };
        string message = error switch
        {
            OutOfMemoryException => "out of memory. Use fewer unknowns, more machines, or multigrid-correction from a coarser mesh.",
            _ when badOption => $"{error.Message}. Check the options after --.",
            NativeException => error.Message,
            _ when Environment.GetEnvironmentVariable("STEKLOFF_TRACE") is not null => error.ToString(),
            _ => $"{error.Message} ({error.GetType().Name}; set STEKLOFF_TRACE=1 to see where.)",
        };

        // When several ranks fail alike, the lowest speaks first and its abort silences the rest.
        Thread.Sleep(session.Rank == 0 ? 0 : 1200 + 150 * BitOperations.Log2((uint)session.Rank));
        Report(session.Rank == 0 ? message : $"on rank {session.Rank}: {message}");
        int status = badOption ? ExitStatus.BadInput : ExitStatus.Failed;
        if (session.Ranks > 1)
            session.Runtime.World.Abort(status);
        Environment.Exit(status);
        return false;
    }

    private static void Report(string message) => Console.Error.WriteLine($"error: {message}");
}
