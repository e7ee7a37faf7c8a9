using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>Solves by a sparse factorisation.</summary>
internal sealed class FactorisedForm(Factorisation factor) : ILinearSolver
{
    /// <summary>Null when the form is singular. Collective.</summary>
    public static FactorisedForm? Of(Job job, Space space, Form form)
    {
        using Phase phase = job.Begin("assemble", space.Unknowns);
        using PetscMatrix matrix = PetscAssembly.Assemble(job.Petsc, space, form);
        using (job.Begin("factorise", space.Unknowns))
            return Factorisation.Create(matrix) is Factorisation factor ? new FactorisedForm(factor) : null;
    }

    public void Solve(Block rightSides) => factor.Solve(rightSides);

    public void Dispose() => factor.Dispose();
}
