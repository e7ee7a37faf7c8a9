using Stekloff.Adaptivity;
using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Output.Checkpoints;
using Stekloff.Output.Results;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>What a method starts from, and where it records its stages. Owns what the outcome still needs.</summary>
/// <param name="levels">The coarse one, and any above it that an earlier run has built.</param>
internal sealed class MethodRun(Job job, PreparedCase prepared, List<Level> levels) : IDisposable
{
    private readonly Stack<IDisposable> _owned = [];
    private readonly int[] _parts = PrimeFactors(prepared.Definition.Method.Ratio);

    private Func<Handover>? _buildLegacy;

    public Job Job => job;

    public PreparedCase Case => prepared;

    public Mesh Input => prepared.Input.Mesh;

    public Level Coarse => levels[0];

    public Selection Selection => Start?.Pairs.Asked ?? prepared.Selection;

    public Problem Problem => prepared.Problem;

    public MethodSettings Settings => prepared.Definition.Method;

    /// <summary>The spaces' order, unless the method is free to choose it.</summary>
    public int? FixedOrder => prepared.Definition.Element.Order + Problem.OrderOffset;

    /// <summary>The levels above the coarse one: one for each prime factor of the ratio between the meshes.</summary>
    public int Refinements => _parts.Length;

    public List<Stage> Stages { get; } = [];

    public List<RegionReport> Regions { get; } = [];

    /// <summary>The last stage that came from a checkpoint.</summary>
    public string? ResumedAfter { get; private set; }

    /// <summary>What the method chose for itself, in words.</summary>
    public string? Strategy { get; set; }

    /// <summary>What a neighbouring case left, continued to this one. The run takes over its functions.</summary>
    public Handover? Start { get; init; }

    /// <summary>What a neighbouring case could start from, while the run lives. Collective.</summary>
    public Handover Legacy => field ??= _buildLegacy!();

    /// <summary>How it is known that no eigenvalue is missing from the outcome.</summary>
    public Completeness Completeness { get; set; } = Completeness.Unknown("nothing has been solved");

    /// <summary>Null if nothing is to be saved.</summary>
    public CheckpointStore? Checkpoints { get; init; }

    public Checkpoint? Resumed { get; init; }

    /// <summary>
    /// Saves a checkpoint with the stages so far, then stops if a signal has asked for that. Collective.
    /// </summary>
    public void Save(Action<BinaryWriter> writeState, Action<BinaryWriter> writePiece)
    {
        if (Checkpoints is null)
            return;
        using Phase phase = job.Begin("checkpoint");
        (string[] warnings, bool doubtful) = job.Verdict();
        Checkpoints.Save(
            writer =>
            {
                writer.WriteList(Stages, stage => writer.Write(stage));
                writer.WriteList([.. warnings], writer.Write);
                writer.Write(doubtful);
                writeState(writer);
            },
            writePiece
        );
        if (job.Comm.Any(Adapter.StopRequested()))
            throw new StoppedException();
    }

    /// <summary>
    /// Takes back the stages and warnings of the checkpoint, if there is one, and gives it for the rest.
    /// </summary>
    public Checkpoint? Resume()
    {
        if (Resumed?.State is not BinaryReader reader)
            return null;
        Stages.Clear();
        Stages.AddRange(reader.ReadList(reader.ReadStage));
        job.Notes.Add(new Notes { Warnings = reader.ReadList(reader.ReadString), IsDoubtful = reader.ReadBoolean() });
        ResumedAfter = Stages[^1].Name;
        return Resumed;
    }

    /// <summary>Into how many parts a level cuts the edges of the one below it.</summary>
    public int PartsAt(int level) => _parts[level - 1];

    /// <summary>The coarse level refined this many times. Collective.</summary>
    public Level LevelAt(int refinements)
    {
        while (levels.Count <= refinements)
            levels.Add(Refine(levels[^1], PartsAt(levels.Count)));
        return levels[refinements];
    }

    /// <summary>
    /// The finest level in as few refinements as is cheap, for methods that have no use for those between. Collective.
    /// </summary>
    /// <param name="endsWithOneLevel">Whether the level just below the finest is built too.</param>
    public Level Leap(bool endsWithOneLevel = false)
    {
        Level level = Coarse;
        for (int next = 0; next < _parts.Length;)
        {
            int parts = _parts[next++];
            while (
                next < _parts.Length - (endsWithOneLevel ? 1 : 0)
                && parts * _parts[next] <= (Input.Dimension == 2 ? 32 : 8)
            )
                parts *= _parts[next++];
            level = Refine(level, parts);
        }
        return level;
    }

    public SizeLimit SizeLimit(int order)
    {
        double fitting = prepared.Forecast.MostFactorised(order);
        return Settings.MaxUnknowns <= fitting
            ? new SizeLimit(Settings.MaxUnknowns.Value, IsMemory: false)
            : new SizeLimit(fitting, IsMemory: true);
    }

    /// <summary>Functions on a refined space, which is repartitioned if it has become uneven. Collective.</summary>
    public Block Carry(Block functions, Space fine, Lineage lineage)
    {
        using Phase phase = job.Begin("refine");
        Block carried = functions.Onto(fine, lineage);
        using (job.Begin("partition"))
            return Balance.Restore(carried);
    }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Push(resource);
        return resource;
    }

    /// <summary>Solves the eigenproblem on a level, and records that as a stage. Collective.</summary>
    public Spectrum SolveDirectly(string stage, Level level, double tolerance = Eigensolver.UsualTolerance)
    {
        Followed pairs = Own(
            Start?.Pairs ?? Followed.Of(Selection, Eigensolver.Solve(job, level.Space, Selection, tolerance))
        );
        Leave(pairs);
        Record(stage, level.Space, pairs.WantedValues);
        return new Spectrum(pairs.Pairs, pairs.Selection, pairs.Surroundings);
    }

    /// <summary>
    /// The place of the first of some coarse eigenvalues that another may have passed, given what they became, or −1.
    /// If they moved further than the coarse spectrum was established, it is established further. Collective.
    /// </summary>
    public int FirstOvertaken(Spectrum coarse, Complex[] before, Complex[] after)
    {
        const double MostDepth = 0.7;
        int First(Surroundings around) =>
            Tracker.FirstOvertaken(Selection, around, before, after, Tracker.LikelyTravel);
        int place = First(coarse.Surroundings);
        if (
            place < 0
            || !Selection.ByAbsorption
            || First(coarse.Surroundings with { Frontier = double.PositiveInfinity }) >= 0
        )
            return place;
        double depth = (Tracker.LikelyTravel + 1.1) * Tracker.Travel(Selection, before, after, coarse.WantedValues[^1]);
        using Spectrum deeper = Eigensolver.Solve(
            job,
            Coarse.Space,
            Selection with
            {
                Depth = Math.Min(depth, MostDepth),
            }
        );
        return First(deeper.Surroundings);
    }

    /// <summary>Names the pairs that the outcome rests on, and that a neighbouring case could start from.</summary>
    public void Leave(Followed pairs, double[]? factors = null) =>
        Leave(() => new Handover(pairs, factors), pairs.Surroundings);

    /// <summary>The same for pairs that are dear to build, and mostly not asked for.</summary>
    public void Leave(Func<Handover> build, Surroundings surroundings) =>
        (_buildLegacy, Completeness) = (build, surroundings.Completeness);

    public void Record(
        string stage,
        Space space,
        Complex[] wanted,
        int? iterations = null,
        double[]? estimates = null
    ) =>
        Stages.Add(
            new Stage(
                stage,
                space.Unknowns,
                space.Element.Order - Problem.OrderOffset,
                Eigenvalues(wanted, estimates),
                iterations
            )
        );

    public Eigenvalue[] Eigenvalues(Complex[] wanted, double[]? estimates) =>
        Arrays.Of(wanted.Length, j => new Eigenvalue(
            prepared.Selection.Skip + j + 1,
            new Complex(Problem.Sign * wanted[j].Real + 0.0, Problem.Sign * wanted[j].Imaginary + 0.0),
            estimates?[j]
        ));

    public void Dispose()
    {
        while (_owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }

    /// <summary>Largest first, so that the dear fine levels are halvings where they can be.</summary>
    public static int[] PrimeFactors(int number)
    {
        var factors = new List<int>();
        for (int factor = 2; number > 1; factor++)
        {
            for (; number % factor == 0; number /= factor)
                factors.Insert(0, factor);
        }
        return [.. factors];
    }

    private Level Refine(Level level, int parts)
    {
        using Phase phase = job.Begin("refine");
        Level fine = level.Refine(parts);

        // Refinement's tables are as large as the mesh, and the collector cannot see that the vectors will need their
        // room.
        if (fine.Space.Nodes.Count > 200_000)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Adapter.TrimHeap();
        }
        return fine;
    }
}

/// <summary>
/// The eigenpairs that a method would otherwise have to search for, on the space where it needs them.
/// </summary>
/// <param name="Factors">
/// For each wanted eigenvalue, its error over its indicator, where the method has learnt that.
/// </param>
internal sealed record Handover(Followed Pairs, double[]? Factors = null);
