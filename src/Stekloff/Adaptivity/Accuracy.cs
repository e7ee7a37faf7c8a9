using Stekloff.Distribution;
using Stekloff.Methods;
using Stekloff.Problems;

namespace Stekloff.Adaptivity;

/// <summary>The most unknowns that a method may solve for, and what sets that.</summary>
internal sealed record SizeLimit(double Unknowns, bool IsMemory)
{
    public string Obstacle =>
        IsMemory ? "the memory allows no more unknowns. Use more machines" : $"method.maxUnknowns is {Unknowns:F0}. Raise it";
}

/// <summary>What it means to meet <c>method.tolerance</c>.</summary>
internal static class Accuracy
{
    public const string RoundOff = "round-off allows no more digits";

    /// <summary>
    /// What each eigenvalue's error is relative to: its own size, or for a small one that of the body's first gaps. The
    /// latter is never taken above one.
    /// </summary>
    public static double[] Scales(Problem problem, Complex[] values) =>
        Array.ConvertAll(values, value => Math.Max(Math.Min(1, problem.Unit), value.Magnitude));

    /// <summary>
    /// The least tolerance that an outcome meets. An eigenvalue that is zero within its error has no digits to give, and
    /// on a tiny body, rounding alone would keep it from being small against one.
    /// </summary>
    public static double Reached(Problem problem, Outcome outcome)
    {
        (Complex[] values, double[] errors) = (outcome.Values, outcome.ErrorEstimates!);
        double[] scales = Scales(problem, values);
        return Spans.Sequence(values.Length).Max(j => errors[j] / (values[j].Magnitude <= errors[j] ? problem.Unit : scales[j]));
    }

    /// <summary>The widest cell that leaves about six nodes to a wavelength or decay length, and more at low order.</summary>
    public static double WidestCell(Problem problem, int order) => (order - 0.5) / Math.Sqrt(problem.PotentialBound);

    /// <summary>Whether the mesh is fine enough for estimates to mean anything. Collective.</summary>
    public static bool Resolves(Problem problem, Space space) =>
        space.Comm.Max(space.Mesh.Local.LongestEdge()) <= 2 * WidestCell(problem, space.Element.Order);

    public static void ReportShortfall(Job job, Problem problem, double? tolerance, Outcome outcome, string obstacle)
    {
        string goal = tolerance is null ? "method.maxUnknowns" : $"The tolerance {tolerance:0.#e+0}";
        job.Doubt(
            $"{goal} was not reached: the estimated error is {Reached(problem, outcome):0.0e+0} with {outcome.Space.Unknowns:N0} unknowns, "
                + $"and {obstacle}{(tolerance is null ? "" : obstacle.Contains('.') ? ", or loosen method.tolerance" : ". Loosen method.tolerance")}."
        );
    }
}
