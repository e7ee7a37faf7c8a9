using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// Solves a level's source problems, to a tolerance, for the corrections to eigenpairs from the level below.
/// </summary>
internal delegate Block SourceStep(Level level, Eigenpairs pairs, Branches branches, double tolerance);

/// <summary>
/// The correction step that the multigrid and multilevel schemes share, level after level. Each function is kept as a
/// coarse part plus a fine detail. Only the detail borders the coarse space, so the two stay far from dependent.
/// Collective throughout.
/// </summary>
internal sealed class CorrectionSequence : IDisposable
{
    /// <summary>What an inexact source solve may add to an eigenvalue, relative to its size.</summary>
    private const double AlgebraicError = 5e-11;

    /// <summary>The relative step that the first correction is taken to make.</summary>
    private const double FirstStep = 0.01;

    /// <summary>A later step is about this many times smaller than the one before.</summary>
    private const double StepRatio = 3;

    /// <summary>What one pass in single precision reaches, and what one iteration does.</summary>
    private const double TightestSolve = 1e-5;
    private const double LoosestSolve = 0.02;

    /// <summary>On the small eigenproblem. The next level's makes up for any error left before the finest.</summary>
    private const double FinalTolerance = 2e-11;
    private const double InterimTolerance = 2e-9;

    /// <summary>A function with less than this in the span of the old ones continues none of them.</summary>
    private const double LeastOverlap = 0.8;

    private readonly MethodRun _run;
    private readonly SourceProblems _sources;
    private readonly SourceStep _solveSources;
    private readonly BorderedEigenproblem _small;
    private Block _coarseParts;
    private Block? _border;
    private Dense _borderWeights = new(0, 0);

    private CorrectionSequence(
        MethodRun run,
        Followed coarse,
        SourceProblems sources,
        SourceStep step,
        BorderedEigenproblem small
    )
    {
        _run = run;
        _sources = sources;
        _solveSources = step;
        _small = small;
        _coarseParts = coarse.Pairs.Functions.Copy();
        Coarse = coarse;
        Branches = new Branches(coarse.Spectrum, run.Coarse.Space.Element.Order);
    }

    public Followed Coarse { get; }

    public Branches Branches { get; }

    /// <summary>How many levels above the coarse one it has reached.</summary>
    public int Depth { get; private set; }

    public Level Level => _run.Levels[Depth];

    /// <summary>Whether every step found functions that continue the ones before.</summary>
    public bool KeptTrack { get; private set; } = true;

    /// <summary>At the coarse level. The run owns it.</summary>
    public static CorrectionSequence Start(MethodRun run, Followed coarse, SourceProblems sources, SourceStep step)
    {
        var small = BorderedEigenproblem.Around(run.Job, run.Problem, coarse.Pairs);
        return run.Own(new CorrectionSequence(run, coarse, sources, step, small));
    }

    /// <summary>The same with source problems that all have one form.</summary>
    public static CorrectionSequence Start(MethodRun run, Followed coarse, SourceProblems sources, Form form) =>
        Start(run, coarse, sources, (level, pairs, _, tolerance) => sources.Correct(level, form, pairs, tolerance));

    /// <summary>
    /// One correction step: Algorithm 3.1 of the multigrid paper, and Algorithm 4 of the multilevel one.
    /// </summary>
    public void Step()
    {
        Level fine = _run.Levels[Depth + 1];

        // Step 1: the source problems. The new border is the old detail plus their corrections.
        Block border;
        using (var pairs = new Eigenpairs(Branches.Values, Functions()))
            border = _solveSources(fine, pairs, Branches, SourceTolerance());
        if (_border is not null)
        {
            using Block detail = _border.RealView.Times(_borderWeights, border.IsComplex);
            fine.FromParent.AddProlonged(detail, border);
            _border.Dispose();
        }

        // Step 2: the eigenproblem on the coarse space and the border, whose real and imaginary parts span primal and
        // dual.
        double tolerance = Depth + 1 == _run.Levels.Refinements ? FinalTolerance : InterimTolerance;
        BorderedPairs next = _small.Solve(fine, border, _coarseParts, tolerance);
        for (int j = 0; j < next.Values.Length; j++)
            Branches.All[j].History.Add(next.Values[j]);
        KeptTrack &= next.Converged && Array.TrueForAll(Branches.Wanted, j => next.Overlaps[j, j].Real > LeastOverlap);

        int[] kept = Branches.Prune(next.Overlaps);
        using Block parts = next.CoarseParts;
        _coarseParts.Dispose();
        _coarseParts = parts.Pick(kept);
        _border = border;
        _borderWeights = next.BorderWeights.PickColumns(kept);
        Depth++;
    }

    /// <summary>Steps on to the finest level, and records each as a stage.</summary>
    /// <param name="usesCheckpoints">Whether the sequence is all that a resumed run would need.</param>
    public void StepToFinest(bool usesCheckpoints)
    {
        void Record() =>
            _run.Journal.Record(
                $"level {Depth}",
                Level.Space,
                Branches.Values.At(Branches.Wanted),
                _sources.Solver.Iterations
            );
        if (usesCheckpoints && _run.Journal.Resume() is Checkpoint checkpoint)
            Restore(checkpoint);
        else if (Depth > 0)
            Record();

        while (Depth < _run.Levels.Refinements)
        {
            _sources.Solver.Iterations = 0;
            Step();
            Record();
            if (usesCheckpoints && Depth < _run.Levels.Refinements)
                _run.Journal.Save(WriteState, WritePiece);
        }
    }

    /// <summary>The eigenvalues on the present level, with their error estimates.</summary>
    public Outcome ToOutcome() =>
        Outcome.From(Coarse, Level.Space, Branches.Values, Branches.Wanted, Functions) with
        {
            ErrorEstimates = Branches.ErrorEstimates(),
            Sketches = () => _coarseParts.Copy(),
        };

    /// <summary>The followed eigenfunctions on the present level.</summary>
    public Block Functions()
    {
        using Phase phase = _run.Job.Begin("project", Level.Space.Unknowns);
        Block functions = Level.Prolong(_coarseParts);
        if (_border is not null)
            functions.Add(_border.RealView, _borderWeights);
        return functions;
    }

    public void Dispose()
    {
        _small.Dispose();
        _coarseParts.Dispose();
        _border?.Dispose();
    }

    /// <summary>
    /// A relative error ε in a correction costs the eigenvalue ε² times the step that the correction makes.
    /// </summary>
    private double SourceTolerance()
    {
        double RelativeStep(Branch branch) => branch.Step.Magnitude / _run.Problem.Scale(branch.Value);
        double step = Depth == 0 ? FirstStep : Branches.All.Max(RelativeStep) / StepRatio;
        return Math.Clamp(Math.Sqrt(AlgebraicError / step), TightestSolve, LoosestSolve);
    }

    private void WriteState(BinaryWriter writer)
    {
        writer.Write(Depth);
        writer.Write(KeptTrack);
        Branches.Write(writer);
        writer.Write(_borderWeights.Entries);
    }

    private void WritePiece(BinaryWriter writer)
    {
        writer.WriteByKey(_coarseParts);
        writer.WriteByKey(_border!.RealView);
    }

    private void Restore(Checkpoint checkpoint)
    {
        using Phase phase = _run.Job.Begin("checkpoint");
        Depth = checkpoint.State.ReadInt32();
        KeptTrack = checkpoint.State.ReadBoolean();
        Branches.Read(checkpoint.State);
        Complex[] weights = checkpoint.State.ReadComplexes();
        int count = Branches.All.Count;
        _borderWeights = new Dense(weights.Length / count, count, weights);

        BinaryReader[] pieces = Array.ConvertAll(checkpoint.Pieces, piece => new BinaryReader(new MemoryStream(piece)));
        using Block first = _coarseParts;
        _coarseParts = pieces.ReadByKey(first.Blank(count));
        _border = pieces.ReadByKey(new Block(Level.Space, _borderWeights.Rows, isComplex: false));
        _small.Restart(_coarseParts);
    }
}
