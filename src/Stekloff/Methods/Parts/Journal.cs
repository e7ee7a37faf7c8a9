using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>The eigenvalues λ after one level or step of a method.</summary>
/// <param name="FirstIndex">The position of the first, from 1.</param>
/// <param name="Iterations">Krylov iterations of the stage's slowest solve, where it has any.</param>
internal sealed record Stage(
    string Name,
    long Unknowns,
    int Order,
    int FirstIndex,
    Complex[] Values,
    double[]? Estimates,
    int? Iterations
);

/// <summary>The stages of a run so far, and its checkpoints.</summary>
/// <param name="firstIndex">The position of the first wanted eigenvalue, from 1.</param>
/// <param name="save">Null if nothing is to be saved.</param>
/// <param name="resumed">The checkpoint to go on from, if any.</param>
internal sealed class Journal(
    Job job,
    Problem problem,
    int firstIndex,
    SaveCheckpoint? save = null,
    Checkpoint? resumed = null
)
{
    private List<Stage> _stages = [];

    public IReadOnlyList<Stage> Stages => _stages;

    /// <summary>The format of the checkpoint to go on from, if there is one.</summary>
    public int? ResumedVersion => resumed?.Version;

    /// <summary>The last stage that came from a checkpoint.</summary>
    public string? ResumedAfter { get; private set; }

    /// <param name="wanted">Values of μ.</param>
    public void Record(string stage, Space space, Complex[] wanted, int? iterations = null, double[]? estimates = null)
    {
        int order = space.Element.Order - problem.OrderOffset;
        _stages.Add(
            new Stage(stage, space.Unknowns, order, firstIndex, problem.AsLambdas(wanted), estimates, iterations)
        );
    }

    /// <summary>
    /// Saves a checkpoint with the stages so far, then stops if a signal has asked for that. Collective.
    /// </summary>
    public void Save(Action<BinaryWriter> writeState, Action<BinaryWriter> writePiece)
    {
        if (save is null)
            return;
        using Phase phase = job.Begin("checkpoint");
        (string[] warnings, bool doubtful) = job.Verdict();
        void WriteState(BinaryWriter writer)
        {
            writer.WriteList(_stages, stage => writer.Write(stage));
            writer.WriteList([.. warnings], writer.Write);
            writer.Write(doubtful);
            writeState(writer);
        }
        save(WriteState, writePiece);
        if (job.Comm.Any(Adapter.StopRequested()))
            throw new StoppedException();
    }

    /// <summary>
    /// Takes back the stages and warnings of the checkpoint, if there is one, and gives it for the rest.
    /// </summary>
    public Checkpoint? Resume()
    {
        if (resumed?.State is not BinaryReader reader)
            return null;
        _stages = reader.ReadList(reader.ReadStage);
        job.Notes.Add(new Notes { Warnings = reader.ReadList(reader.ReadString), IsDoubtful = reader.ReadBoolean() });
        ResumedAfter = _stages[^1].Name;
        return resumed;
    }
}
