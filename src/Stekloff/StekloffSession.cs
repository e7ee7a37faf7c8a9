using Stekloff.Algebra;
using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Methods;
using Stekloff.Problems;
using Stekloff.Results;



namespace Stekloff;

/// <summary>MPI and PETSc for the life of a process. Create one, and make the same calls on every rank.</summary>
public sealed class StekloffSession : IDisposable
{
    /// <summary>Starts MPI. The options reach PETSc and SLEPc, as on their command line.</summary>
    public StekloffSession(params IEnumerable<string> petscOptions) => Runtime = new MpiRuntime(petscOptions);

    /// <summary>This process's number, from 0.</summary>
    public int Rank => Runtime.World.Rank;

    /// <summary>How many processes share the work.</summary>
    public int Ranks => Runtime.World.Size;

    internal MpiRuntime Runtime { get; }

    /// <summary>Hears what this rank is starting to work on.</summary>
    internal Action<string>? Progress { get; set; }

    /// <summary>Solves a case on all ranks, and writes the result files if a folder is given.</summary>
    /// <exception cref="InputException">The case, its mesh or the folder cannot be used.</exception>
    /// <exception cref="UntrustedException">A solver failed.</exception>
    public Result Solve(CaseDefinition definition, string? outputFolder = null)
    {
        Comm comm = Runtime.World;
        var job = new Job(comm, Progress);
        PreparedCase prepared;
        using (job.Begin("mesh"))
            prepared = PreparedCase.From(comm, definition);
        (definition, Problem problem) = (prepared.Definition, prepared.Problem);
        job.Notes.Add(prepared.Notes);
        using OutputFolder? folder = outputFolder is null ? null : new OutputFolder(comm, outputFolder);
        using (job.Begin("start"))
            job.Petsc = Runtime.PetscFor(problem.IsComplex);

        Level coarse;
        using (job.Begin("partition"))
        {
            DistributedMesh mesh = Partitioner.Distribute(job.Petsc, comm, prepared.Input.Mesh, definition.Mesh.Refinements!.Value);
            coarse = new Level(problem.SpaceOn(mesh, (definition.Element.Order ?? 1) + problem.OrderOffset));
        }

        // Not disposed after an exception: that is collective, and the other ranks may be elsewhere.
        var run = new MethodRun(job, prepared, coarse);
        Outcome outcome = MethodTable.ByName[definition.Method.Name!](run);
        int[]? pieces = null;
        if (folder is not null && definition.Output.Fields == true)
        {
            using Phase phase = job.Begin("output");
            using Block functions = Eigenfunctions.Standardised(job.Petsc, problem, outcome);
            pieces = new FieldFiles([.. Field.Of("u", functions, definition.Eigenvalues.First!.Value)], prepared.Input.Regions).Stage(folder);
        }
        run.Dispose();

        Result result = Summarise(definition, run, outcome);
        folder?.Stage("eigenvalues.csv", comm.IsRoot, stream => stream.Write(ResultFormats.Csv(result)));
        folder?.Stage("result.json", comm.IsRoot, stream => stream.Write(ResultFormats.Json(result)));
        folder?.Commit(pieces);
        return result;
    }

    /// <summary>Ends PETSc and MPI, which cannot be started again in this process.</summary>
    public void Dispose() => Runtime.Dispose();

    private static Result Summarise(CaseDefinition definition, MethodRun run, Outcome outcome)
    {
        if (!Array.TrueForAll(outcome.Values, Complex.IsFinite))
            throw new UntrustedException("The method broke down and gave a value that is not finite. Use a finer coarse mesh, or the direct method.");
        Comm comm = run.Job.Comm;
        (string[] warnings, bool doubtful) = run.Job.Verdict();
        return new Result(definition)
        {
            Eigenvalues = run.Eigenvalues(outcome.Values, outcome.ErrorEstimates),
            Unknowns = outcome.Space.Unknowns,
            Trusted = !doubtful,
            Warnings = warnings,
            Strategy = run.Strategy,
            Stages = run.Stages,
            Regions = run.Regions,
            CellsPerRank = comm.Gather(outcome.Space.Mesh.Local.CellCount),
            PeakBytesPerRank = comm.Gather(MachineMemory.Peak()),
            Timings = run.Job.Timings(),
        };
    }
}
