namespace Stekloff.Cli;

/// <summary>Runs a command on every rank, and turns whatever goes wrong into one message and one exit status.</summary>
internal static class Ranks
{
    /// <summary>
    /// In milliseconds, how long other ranks leave the first to speak. A failure that is theirs alone is told that much
    /// later.
    /// </summary>
    private const int Patience = 1200;

    /// <summary>In milliseconds, the further wait for each doubling of the rank, so that few speak at once.</summary>
    private const int Stagger = 150;

    public static int Run(string[] petscOptions, Func<StekloffSession, int> command)
    {
        StekloffSession session;
        try
        {
            session = new StekloffSession(petscOptions);
        }
        catch (SetupException error)
        {
            // The first failure would end the job before the first rank had spoken.
            if (Launcher.Rank > 0)
                Thread.Sleep(Patience);
            else
                Report(error.Message);
            return ExitStatus.Failed;
        }

        Adapter.AdviseManagedHeap();
        Adapter.ReserveHeap();
        if (session.Rank != 0)
            Console.SetOut(TextWriter.Null);
        int status;
        try
        {
            status = command(session);
        }
        catch (Exception error) when (error is InputException or UntrustedException or StoppedException)
        {
            // Every rank has this same exception, so they can end in good order.
            if (session.Rank == 0)
                Report(error.Message);
            status = StatusOf(error);
        }
        catch (Exception error) when (Abort(session, error, petscOptions.Length > 0))
        {
            throw;
        }
        session.Dispose();
        return status;
    }

    /// <summary>
    /// For a command that needs no MPI. Under a launcher the first rank runs it, and all ranks get its status.
    /// </summary>
    public static int RunAlone(Func<int> command)
    {
        int Attempt()
        {
            try
            {
                return command();
            }
            catch (Exception error) when (Environment.GetEnvironmentVariable("STEKLOFF_TRACE") is null)
            {
                Report(error.Message);
                return StatusOf(error);
            }
        }

        return Launcher.Ranks == 1
            ? Attempt()
            : Run([], session => (int)session.Runtime.World.Max(session.Rank == 0 ? Attempt() : 0));
    }

    /// <summary>
    /// From now on, SIGTERM and SIGUSR1 stop the run at its next checkpoint, or within a few seconds.
    /// </summary>
    public static void StopOnSignals(StekloffSession session) =>
        Adapter.CatchStopSignals(session.Rank == 0 ? $"error: {StoppedException.Explanation}\n" : "");

    private static int StatusOf(Exception error) =>
        error switch
        {
            InputException => ExitStatus.BadInput,
            UntrustedException => ExitStatus.Untrusted,
            _ => ExitStatus.Failed,
        };

    /// <summary>
    /// Ends the whole job, and never returns. It runs as an exception filter, before the stack unwinds: disposing
    /// PETSc's objects on the way would wait for ranks that know nothing of the failure.
    /// </summary>
    private static bool Abort(StekloffSession session, Exception error, bool hasPetscOptions)
    {
        bool badOption = hasPetscOptions && error is NativeException { IsRefusal: true };
        string message = error switch
        {
            OutOfMemoryException =>
                "out of memory. Use fewer unknowns, more machines, or multigrid-correction from a coarser mesh.",
            _ when badOption && error.Message.Contains("type shell") =>
                "these PETSc options need an assembled matrix. Set solver.linear to petsc, or remove them.",
            _ when badOption => $"{error.Message}. Check the options after --.",
            NativeException or SetupException => error.Message,
            _ when Environment.GetEnvironmentVariable("STEKLOFF_TRACE") is not null => error.ToString(),
            _ => $"{error.Message} ({error.GetType().Name}; set STEKLOFF_TRACE=1 to see where.)",
        };

        // When several ranks fail alike, the lowest speaks first and its abort silences the rest.
        Thread.Sleep(session.Rank == 0 ? 0 : Patience + Stagger * BitOperations.Log2((uint)session.Rank));
        Report(session.Rank == 0 ? message : $"on rank {session.Rank}: {message}");
        int status = badOption ? ExitStatus.BadInput : ExitStatus.Failed;
        if (session.Ranks > 1)
            session.Runtime.World.Abort(status);
        Environment.Exit(status);
        return false;
    }

    private static void Report(string message) => Console.Error.WriteLine($"error: {message}");
}
