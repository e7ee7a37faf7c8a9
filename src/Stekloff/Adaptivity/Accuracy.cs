using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>The most unknowns that a method may solve for, and what sets that.</summary>
internal sealed record SizeLimit(double Unknowns, bool IsMemory)
{
    public string Obstacle =>
        IsMemory
            ? "the memory allows no more unknowns. Use more machines"
            : $"method.maxUnknowns is {Unknowns:F0}. Raise it";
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
    /// The least tolerance that an outcome meets. An eigenvalue that is zero within its error has no digits to give,
    /// and on a tiny body, rounding alone would keep it from being small against one.
    /// </summary>
    public static double Reached(Problem problem, Outcome outcome)
    {
        Complex[] values = outcome.Values;
        double[] errors = outcome.ErrorEstimates!;
        double[] scales = Scales(problem, values);
        return Indices
            .UpTo(values.Length)
            .Max(j => errors[j] / (values[j].Magnitude <= errors[j] ? problem.Unit : scales[j]));
    }

    /// <summary>
    /// The radians across a cell that leave about six nodes to a wavelength or decay length, and more at low order.
    /// </summary>
    public static double WidestPhase(int order) => order - 0.5;

    /// <summary>Whether the mesh is fine enough for estimates to mean anything. Collective.</summary>
    public static bool Resolves(Problem problem, Space space)
    {
        Mesh mesh = space.Mesh.Local;
        double phase = 0;
        void Note(int cell) =>
            phase = Math.Max(phase, mesh.Diameter(cell) * problem.MediumOf(mesh.Labels[cell]).Wavenumber);
        Array.ForEach(Indices.Where(mesh.CellCount, cell => !problem.MediumOf(mesh.Labels[cell]).IsDamped), Note);
        Array.ForEach(mesh.Boundary, facet => Note(facet.Cell));
        return space.Comm.Max(phase) <= 2 * WidestPhase(space.Element.Order);
    }

    /// <summary>What each error may be, or else the least that round-off leaves in reach.</summary>
    /// <param name="margin">See <see cref="SpaceChoice.CheckMargin"/>.</param>
    public static double[] Allowed(double tolerance, double[] scales, double[] roundOff, double margin) =>
        Arrays.Of(scales.Length, j =>
            tolerance * scales[j] > 2 * roundOff[j] ? tolerance * scales[j] : 2 * margin * roundOff[j]
        );

    /// <summary>
    /// Eigenvalues that cannot be told apart may be copies of one, whose error the mesh has shared out unevenly, so
    /// each gets the largest error among them.
    /// </summary>
    public static double[] SharedAmongCopies(Complex[] values, double[] errors)
    {
        double[] shared = [.. errors];
        for (int i = 0; i < values.Length; i++)
        {
            for (int j = 0; j < values.Length; j++)
                shared[i] =
                    errors[j] > shared[i] && (values[j] - values[i]).Magnitude <= errors[j] ? errors[j] : shared[i];
        }
        return shared;
    }

    public static void ReportShortfall(Job job, Problem problem, double? tolerance, Outcome outcome, string obstacle)
    {
        double[] scales = Scales(problem, outcome.Values);
        if (
            obstacle == RoundOff
            && Indices.UpTo(scales.Length).Max(j => problem.ShapeErrorOf(outcome.Values[j]) / scales[j])
                > 0.2 * tolerance
        )
            obstacle =
                "the mesh follows the geometry's curves no more closely. Give it smaller cells where they bend sharply";
        string goal = tolerance is null ? "method.maxUnknowns" : $"The tolerance {tolerance:0.#e+0}";
        job.Doubt(
            $"{goal} was not reached: the estimated error is {Reached(problem, outcome):0.0e+0} with "
                + $"{outcome.Space.Unknowns:N0} unknowns, "
                + $"and {obstacle}"
                + $"{(tolerance is null ? "" : obstacle.Contains('.') ? ", or loosen method.tolerance" : ". Loosen method.tolerance")}."
        );
    }
}
