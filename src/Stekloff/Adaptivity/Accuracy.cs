using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>What it means to meet <c>method.tolerance</c>.</summary>
internal static class Accuracy
{
    public const string RoundOff = "round-off allows no more digits";

    /// <summary>
    /// What each eigenvalue's error is relative to: its own size, or for a small one that of the body's first gaps. The
    /// latter is never taken above one.
    /// </summary>
    public static double[] Scales(AdaptivePencil problem, Complex[] values) =>
        Array.ConvertAll(values, value => Math.Max(Math.Min(1, problem.Unit), value.Magnitude));

    /// <summary>
    /// The least tolerance that some errors meet. An eigenvalue that is zero within its error has no digits to give,
    /// and on a tiny body, rounding alone would keep it from being small against one.
    /// </summary>
    public static double Reached(AdaptivePencil problem, Complex[] values, double[] errors)
    {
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
    public static bool Resolves(AdaptivePencil problem, Space space)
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
    /// <param name="margin">See <see cref="Goal.CheckMargin"/>.</param>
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
}
