using Stekloff.Adaptivity;
using Stekloff.Problems;
using Stekloff.Problems.Coefficients;

namespace Stekloff.Methods.Parts;

/// <summary>Tells the user that a method stopped short of its goal, why, and what would help.</summary>
internal static class Shortfall
{
    /// <summary>
    /// An outline whose error takes this share of the tolerance is the real obstacle, and not rounding.
    /// </summary>
    private const double ShapeShare = 0.2;

    /// <summary>The least tolerance that an outcome with error estimates meets.</summary>
    public static double Reached(Problem problem, Outcome outcome) =>
        Accuracy.Reached(problem, outcome.Values, outcome.ErrorEstimates!);

    /// <param name="obstacle">
    /// What stopped the refinement, and perhaps a sentence of advice without its full stop.
    /// </param>
    public static void Report(MethodRun run, Outcome outcome, string obstacle)
    {
        double? tolerance = run.Settings.Tolerance;
        Complex[] values = outcome.Values;
        double[] scales = Accuracy.Scales(run.Problem, values);
        bool IsLimitedByShape(int j) => run.Problem.ShapeErrorOf(values[j]) > ShapeShare * tolerance * scales[j];
        if (obstacle == Accuracy.RoundOff && Indices.Any(values.Length, IsLimitedByShape))
            obstacle =
                "the mesh follows the geometry's curves no more closely. Give it smaller cells where they bend sharply";
        else if (obstacle != Accuracy.RoundOff && run.Problem.Jump is string jump)
            obstacle = $"{obstacle.Split(". ")[0]}. No order resolves a jump, and {jump}. {JumpSearch.WayOut}";
        if (tolerance is not null)
            obstacle += obstacle.Contains('.') ? ", or loosen method.tolerance" : ". Loosen method.tolerance";

        string goal = tolerance is null ? "method.maxUnknowns" : $"The tolerance {tolerance:0.#e+0}";
        run.Job.Doubt(
            $"{goal} was not reached: the estimated error is {Reached(run.Problem, outcome):0.0e+0} with "
                + $"{outcome.Space.Unknowns:N0} unknowns, and {obstacle}."
        );
    }
}
