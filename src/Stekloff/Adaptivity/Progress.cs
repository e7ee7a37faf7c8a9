using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>Watches the steps of <c>auto</c> for signs that more of them would be wasted.</summary>
internal sealed class Progress
{
    private const int MostSteps = 25;

    /// <summary>Smaller spaces are cheap to try, and say little about the rate.</summary>
    private const double LeastToJudge = 40_000;

    /// <summary>For each step, the unknowns before it and the largest relative change that it made.</summary>
    public List<double[]> Steps { get; } = [];

    /// <summary>The relative error that each failed check found.</summary>
    public List<double> Checks { get; } = [];

    public void NoteStep(long unknowns, double change) => Steps.Add([unknowns, change]);

    public void NoteCheck(double error) => Checks.Add(error);

    public void Write(BinaryWriter writer)
    {
        writer.WriteList(Steps, step => writer.Write(step));
        writer.Write(Checks.ToArray());
    }

    public void Read(BinaryReader reader)
    {
        Steps.AddRange(reader.ReadList(reader.ReadDoubles));
        Checks.AddRange(reader.ReadDoubles());
    }

    /// <summary>Why to stop now, or null to go on.</summary>
    public string? Obstacle(MethodRun run, Space space)
    {
        string hint =
            run.Problem.Operator.Potential?.Any(coefficient => coefficient.Function is not null) == true
                ? ". If a coefficient jumps inside cells, give each side its own mesh region"
            : run.FixedOrder is null ? ""
            : ". Remove element.order";
        if (Steps.Count >= MostSteps || (Checks.Count > 2 && Math.Min(Checks[^1], Checks[^2]) > Checks[..^2].Min() / 2))
            return $"further steps bring no gain{hint}";

        SizeLimit limit = run.SizeLimit(space.Element.Order + 1);
        if (!limit.IsMemory || space.Unknowns < LeastToJudge || Steps.Count < 3)
            return null;
        double[] last = Steps[^1];
        if (Steps.FindLast(step => 3 * step[0] < last[0]) is not double[] earlier)
            return null;
        double rate = Math.Max(0.5, Math.Log(earlier[1] / last[1]) / Math.Log(last[0] / earlier[0]));
        double needed = last[0] * Math.Pow(last[1] / run.Settings.Tolerance!.Value, 1 / rate);
        return needed > 3 * limit.Unknowns ? $"it falls too slowly to get there within the memory{hint}" : null;
    }
}
