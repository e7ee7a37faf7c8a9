using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// The one place that chooses how systems are solved. Eigensolvers and methods ask here for what they need, and never
/// name a factorisation or a preconditioner. Every method is collective.
/// </summary>
internal static class LinearSolvers
{
    /// <summary>For an eigensolver: A − σB at one shift after another.</summary>
    /// <param name="isWarm">Whether it serves to converge known eigenpairs, which has PETSc options of its own.</param>
    public static IShiftedSolver Shifted(Job job, Space space, Form a, Form b, bool isWarm) =>
        FactorisedShifts.Of(job, space, a, b, isWarm ? "factor_" : "st_");

    /// <summary>For many solves with one form on a coarse space. Null if the form is singular.</summary>
    public static ILinearSolver? Coarse(Job job, Space space, Form form) => FactorisedForm.Of(job, space, form);

    /// <summary>For source problems on the levels above a coarse one.</summary>
    /// <param name="definite">A real, positive definite form with the same leading part as theirs.</param>
    public static ILevelSolver OnLevels(Job job, Level coarse, Form definite) =>
        new MultigridSolver(job, coarse, definite);
}
