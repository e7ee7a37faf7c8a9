using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>The one place that chooses how an eigensolver's systems are solved.</summary>
internal static class LinearSolvers
{
    /// <summary>Collective.</summary>
    /// <param name="isWarm">Whether it serves to converge known eigenpairs, which has PETSc options of its own.</param>
    public static IShiftedSolver Shifted(Job job, Space space, Form a, Form b, bool isWarm) =>
        new FactorisedShifts(job, space, a, b, isWarm ? "factor_" : "st_");
}
