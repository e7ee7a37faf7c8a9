namespace Stekloff.Adaptivity;

/// <summary>Watches the steps of <c>auto</c> for signs that more of them would be wasted.</summary>
internal sealed class Progress
{
    /// <summary>Each step aims at the tolerance itself, so this many mean that the predictions keep failing.</summary>
    private const int MostSteps = 25;

    /// <summary>Smaller spaces are cheap to try, and say little about the rate.</summary>
    private const double LeastToJudge = 40_000;

    /// <summary>A rate is measured between spaces at least this many times apart in size.</summary>
    private const double LeastGrowth = 3;

    /// <summary>The error is taken to fall at least like this power of the unknowns, as it does at a slit.</summary>
    private const double SlowestRate = 0.5;

    /// <summary>An extrapolated size is rough, so only this many times the limit counts as out of reach.</summary>
    private const double Hopeless = 3;

    private readonly List<Step> _steps = [];

    /// <summary>The relative error that each failed check found.</summary>
    private readonly List<double> _checks = [];

    /// <summary>Whether a coefficient was found to jump inside a cell. The final message then says where.</summary>
    public bool IsJumpKnown { get; init; }

    public void NoteStep(long unknowns, double change) => _steps.Add(new Step(unknowns, change));

    public void NoteCheck(double error) => _checks.Add(error);

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(_steps, step => writer.Write([step.Unknowns, step.Change]));
        writer.Write(_checks.ToArray());
    }

    public void Read(BinaryReader reader)
    {
        foreach (double[] step in reader.ReadList(reader.ReadDoubles))
            _steps.Add(new Step(step[0], step[1]));
        _checks.AddRange(reader.ReadDoubles());
    }

    /// <summary>Why to stop now, or null to go on.</summary>
    public string? Obstacle(Goal goal, long unknowns, int order)
    {
        bool hasStalled = _checks.Count > 2 && Math.Min(_checks[^1], _checks[^2]) > _checks[..^2].Min() / 2;
        if (_steps.Count >= MostSteps || hasStalled)
            return $"further steps bring no gain{Hint(goal)}";

        SizeLimit limit = goal.Budget.At(order + 1);
        if (!limit.IsMemory || unknowns < LeastToJudge || _steps.Count < 3)
            return null;
        Step last = _steps[^1];
        if (_steps.FindLast(step => LeastGrowth * step.Unknowns < last.Unknowns) is not Step earlier)
            return null;
        double rate = Math.Log(earlier.Change / last.Change) / Math.Log(last.Unknowns / earlier.Unknowns);
        double needed = last.Unknowns * Math.Pow(last.Change / goal.Tolerance, 1 / Math.Max(SlowestRate, rate));
        return needed > Hopeless * limit.Unknowns
            ? $"it falls too slowly to get there within the memory{Hint(goal)}"
            : null;
    }

    private string Hint(Goal goal)
    {
        if (IsJumpKnown)
            return "";
        if (goal.Problem.HasVaryingCoefficients)
            return ". If a coefficient jumps inside cells, give each side its own mesh region";
        return goal.FixedOrder is null ? "" : ". Remove element.order";
    }

    /// <param name="Unknowns">Before the step.</param>
    /// <param name="Change">The largest relative change that it made.</param>
    private sealed record Step(double Unknowns, double Change);
}
