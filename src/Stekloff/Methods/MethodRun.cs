using Stekloff.Adaptivity;
using Stekloff.Algebra;
using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Problems;
using Stekloff.Spectra;

namespace Stekloff.Methods;

/// <summary>What a method starts from, and where it records its stages. Owns what the outcome still needs.</summary>
internal sealed class MethodRun(Job job, PreparedCase prepared, Level coarse) : IDisposable
{
    private readonly List<Level> _levels = [coarse];
    private readonly Stack<IDisposable> _owned = [];
    private readonly int[] _parts = PrimeFactors(prepared.Definition.Method.Ratio);

    public Job Job => job;

    public Mesh Input => prepared.Input.Mesh;

    public Level Coarse => coarse;

    public Selection Selection { get; } = prepared.Selection;

    public Problem Problem => prepared.Problem;

    public MethodSettings Settings => prepared.Definition.Method;

    /// <summary>The spaces' order, unless the method is free to choose it.</summary>
    public int? FixedOrder => prepared.Definition.Element.Order + Problem.OrderOffset;

    /// <summary>The levels above the coarse one: one for each prime factor of the ratio between the meshes.</summary>
    public int Refinements => _parts.Length;

    public List<Stage> Stages { get; } = [];

    public List<RegionReport> Regions { get; } = [];

    /// <summary>What the method chose for itself, in words.</summary>
    public string? Strategy { get; set; }

    /// <summary>Into how many parts a level cuts the edges of the one below it.</summary>
    public int PartsAt(int level) => _parts[level - 1];

    /// <summary>The coarse level refined this many times. Collective.</summary>
    public Level LevelAt(int refinements)
    {
        while (_levels.Count <= refinements)
            _levels.Add(Refine(_levels[^1], PartsAt(_levels.Count)));
        return _levels[refinements];
    }

    /// <summary>The finest level in as few refinements as is cheap, for methods that have no use for those between. Collective.</summary>
    public Level Leap()
    {
        Level level = coarse;
        for (int next = 0; next < _parts.Length;)
        {
            int parts = _parts[next++];
            while (next < _parts.Length && parts * _parts[next] <= (Input.Dimension == 2 ? 32 : 8))
                parts *= _parts[next++];
            level = Refine(level, parts);
        }
        return level;
    }

    public SizeLimit SizeLimit(int order)
    {
        double fitting = prepared.Forecast.MostFactorised(order);
        return Settings.MaxUnknowns <= fitting ? new SizeLimit(Settings.MaxUnknowns.Value, IsMemory: false) : new SizeLimit(fitting, IsMemory: true);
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
    public Spectrum SolveDirectly(string stage, Level level)
    {
        Spectrum spectrum = Own(Eigensolver.Solve(job, level.Space, Selection));
        Record(stage, level.Space, Spans.Rows(spectrum.Pairs.Values, 1, spectrum.Selection.Wanted(spectrum.Pairs.Values)));
        return spectrum;
    }

    public void Record(string stage, Space space, Complex[] wanted, int? iterations = null, double[]? estimates = null) =>
        Stages.Add(new Stage(stage, space.Unknowns, space.Element.Order - Problem.OrderOffset, Eigenvalues(wanted, estimates), iterations));

    public Eigenvalue[] Eigenvalues(Complex[] wanted, double[]? estimates) => Array.ConvertAll(
        Spans.Sequence(wanted.Length),
        j => new Eigenvalue(Selection.Skip + j + 1, new Complex(Problem.Sign * wanted[j].Real + 0.0, Problem.Sign * wanted[j].Imaginary + 0.0), estimates?[j]));

    public void Dispose()
    {
        while (_owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }

    /// <summary>Largest first, so that the dear fine levels are halvings where they can be.</summary>
    private static int[] PrimeFactors(int number)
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

        // Refinement's tables are as large as the mesh, and the collector cannot see that the vectors will need their room.
        if (fine.Space.Nodes.Count > 200_000)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return fine;
    }
}
