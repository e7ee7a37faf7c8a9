using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Problems;
using Stekloff.Spectra;

namespace Stekloff.Methods;

/// <summary>The wanted values of μ in order, on the finest global level.</summary>
/// <param name="Functions">Builds their eigenfunctions, which most runs never need. Collective.</param>
internal sealed record Outcome(Level Level, Complex[] Values, Func<Block> Functions, double[]? ErrorEstimates = null);

/// <summary>What a method starts from, and where it records its stages. Owns what the outcome still needs.</summary>
internal sealed class MethodRun(Job job, Mesh input, Level coarse, Selection selection, MethodSettings settings) : IDisposable
{
    private readonly List<Level> _levels = [coarse];
    private readonly Stack<IDisposable> _owned = [];

    public Job Job => job;

    public Mesh Input => input;

    public Level Coarse => coarse;

    public Selection Selection => selection;

    public Problem Problem => selection.Problem;

    public MethodSettings Settings => settings;

    public int Refinements => settings.Refinements ?? 0;

    public List<Stage> Stages { get; } = [];

    public List<RegionReport> Regions { get; } = [];

    /// <summary>The coarse level refined this many times. Collective.</summary>
    public Level LevelAt(int refinements)
    {
        while (_levels.Count <= refinements)
        {
            using Phase phase = job.Begin("refine");
            _levels.Add(_levels[^1].Refine());

            // Refinement's tables are as large as the mesh, and the collector cannot see that the vectors will need their room.
            if (_levels[^1].Space.Nodes.Count > 200_000)
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
        return _levels[refinements];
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
        Spectrum spectrum = Own(Eigensolver.Solve(job, level.Space, selection));
        Record(stage, level, Spans.Rows(spectrum.Pairs.Values, 1, spectrum.Selection.Wanted(spectrum.Pairs.Values)));
        return spectrum;
    }

    public void Record(string stage, Level level, Complex[] wanted, int? iterations = null) =>
        Stages.Add(new Stage(stage, level.Space.Unknowns, Eigenvalues(wanted, null), iterations));

    public Eigenvalue[] Eigenvalues(Complex[] wanted, double[]? estimates) => Array.ConvertAll(
        Spans.Sequence(wanted.Length),
        j => new Eigenvalue(selection.Skip + j + 1, new Complex(Problem.Sign * wanted[j].Real + 0.0, Problem.Sign * wanted[j].Imaginary + 0.0), estimates?[j]));

    public void Dispose()
    {
        while (_owned.TryPop(out IDisposable? resource))
            resource.Dispose();
    }
}
