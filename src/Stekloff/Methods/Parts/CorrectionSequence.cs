using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Output.Checkpoints;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// Solves a level's source problems, to a tolerance, for the corrections to eigenpairs from the level below.
/// </summary>
internal delegate Block SourceStep(Level level, Eigenpairs pairs, Branches branches, double tolerance);

/// <summary>
/// The correction step that the multigrid and multilevel schemes share. Each function is kept as a coarse part plus a
/// fine detail. Only the detail borders the coarse space, so the two stay far from dependent. Collective throughout.
/// </summary>
internal sealed class CorrectionSequence(MethodRun run, Spectrum coarse, SourceStep source) : IDisposable
{
    /// <summary>What an inexact source solve may add to an eigenvalue, relative to its size.</summary>
    private const double AlgebraicError = 5e-11;

    private readonly BorderedEigenproblem _small = new(run.Job, run.Problem, coarse.Pairs);
    private Block _coarseParts = coarse.Pairs.Functions.Copy();
    private Block? _border;
    private Dense _borderWeights = new(0, 0);

    public Branches Branches { get; } = new(coarse, run.Coarse.Space.Element.Order);

    public int Depth { get; private set; }

    public Level Level => run.LevelAt(Depth);

    /// <summary>Whether every step found functions that continue the ones before.</summary>
    public bool KeptTrack { get; private set; } = true;

    public void Step()
    {
        Level fine = run.LevelAt(Depth + 1);

        // Step 1: the source problems. The new border is the old detail plus their corrections.
        Block border;
        using (var pairs = new Eigenpairs(Branches.Values, Functions()))
            border = source(fine, pairs, Branches, Tolerance());
        if (_border is not null)
        {
            using Block detail = _border.RealView.Times(_borderWeights, border.IsComplex);
            fine.FromParent.AddProlonged(detail, border);
            _border.Dispose();
        }

        // Step 2: the eigenproblem on the coarse space and the border, whose real and imaginary parts span primal and
        // dual. The next level's eigenproblem makes up for any error left on this one.
        BorderedPairs next = _small.Solve(fine, border, _coarseParts, Depth + 1 == run.Refinements ? 2e-11 : 2e-9);
        for (int j = 0; j < next.Values.Length; j++)
            Branches.All[j].History.Add(next.Values[j]);
        KeptTrack &= next.Converged && Array.TrueForAll(Branches.Wanted, j => next.Overlaps[j, j].Real > 0.8);

        int[] kept = Branches.Prune(next.Overlaps);
        using Block parts = next.CoarseParts;
        _coarseParts.Dispose();
        _coarseParts = parts.Pick(kept);
        _border = border;
        _borderWeights = next.BorderWeights.PickColumns(kept);
        Depth++;
    }

    public void Save() =>
        run.Save(
            writer =>
            {
                writer.Write(Depth);
                writer.Write(KeptTrack);
                Branches.Write(writer);
                writer.Write(_borderWeights.Entries);
            },
            writer =>
            {
                writer.WriteByKey(_coarseParts);
                writer.WriteByKey(_border!.RealView);
            }
        );

    public void Restore(Checkpoint checkpoint)
    {
        using Phase phase = run.Job.Begin("checkpoint");
        Depth = checkpoint.State.ReadInt32();
        KeptTrack = checkpoint.State.ReadBoolean();
        Branches.Read(checkpoint.State);
        Complex[] weights = checkpoint.State.ReadComplexes();
        int count = Branches.All.Count;
        _borderWeights = new Dense(weights.Length / count, count, weights);
        BinaryReader[] pieces = Array.ConvertAll(checkpoint.Pieces, SealedFile.Reader);
        using Block first = _coarseParts;
        _coarseParts = pieces.ReadByKey(first.Blank(count));
        _border = pieces.ReadByKey(new Block(Level.Space, _borderWeights.Rows, isComplex: false));
        _small.Restart(_coarseParts);
    }

    /// <summary>The followed eigenfunctions on the current level.</summary>
    public Block Functions()
    {
        using Phase phase = run.Job.Begin("project", Level.Space.Unknowns);
        Block functions = Level.Prolong(_coarseParts);
        if (_border is not null)
            functions.Add(_border.RealView, _borderWeights);
        return functions;
    }

    public Block CoarseParts() => _coarseParts.Copy();

    /// <summary>Marks the result as doubtful if the coarse mesh was too coarse for the wanted eigenvalues.</summary>
    public void CheckCoarseMesh()
    {
        int place = Branches.FirstUnresolved(run);
        if (place < 0 && KeptTrack)
            return;
        Branch branch = Branches.All[Branches.Wanted[Math.Max(place, 0)]];
        string symptom =
            place < 0
                ? "the eigenfunctions changed too much between levels to be followed"
                : $"number {run.Selection.Skip + place + 1} moved from "
                    + $"{Text.Number(run.Problem.Sign * branch.History[0], 4)} to "
                    + $"{Text.Number(run.Problem.Sign * branch.Value, 4)}";
        run.Completeness = Completeness.Unknown("the coarse mesh is too coarse to show their order");
        run.Job.Doubt(
            $"The coarse mesh is too coarse for the eigenvalues asked for: {symptom}. "
                + "Raise mesh.cells or mesh.refinements, or ask for fewer."
        );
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
    private double Tolerance()
    {
        double step =
            Depth == 0 ? 0.01 : Branches.All.Max(branch => branch.Step.Magnitude / run.Problem.Scale(branch.Value)) / 3;
        return Math.Clamp(Math.Sqrt(AlgebraicError / step), 1e-5, 0.02);
    }
}
