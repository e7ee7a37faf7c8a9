namespace Stekloff.Interop;

/// <summary>A MUMPS LDLᵀ factorisation. Every method is collective.</summary>
internal unsafe class Factorisation : IDisposable
{
    private readonly nint _solver;

    protected Factorisation(PetscMatrix shape, Handles handles)
    {
        Petsc = shape.Petsc;
        Rows = shape.OwnedRows;
        (Owner, _solver) = handles;
    }

    /// <summary>Creates native objects and factors. Status is 0 on success, 1 if singular, 2 if workspace ran out.</summary>
    protected delegate Handles Attempt(int workspacePercent, int* status);

    public Petsc Petsc { get; }

    public int Rows { get; }

    protected nint Owner { get; }

    /// <summary>Null when the matrix is singular.</summary>
    public static Factorisation? Create(PetscMatrix matrix)
    {
        Handles? handles = Factor(matrix.Petsc, (workspace, status) =>
        {
            nint solver;
            var create = (delegate* unmanaged<nint, int, int, nint*, int*, int>)matrix.Petsc.Function("stk_factor_create");
            matrix.Petsc.Check(create(matrix.Handle, matrix.IsPlanar ? 1 : 0, workspace, &solver, status));
            return new Handles(solver, solver);
        });
        return handles is null ? null : new Factorisation(matrix, handles);
    }

    /// <summary>Both arguments hold the owned rows, by columns, in the build's scalars.</summary>
    public void Solve(int columns, double* right, double* solution) =>
        Petsc.Check(((delegate* unmanaged<nint, int, int, double*, double*, int>)Petsc.Function("stk_factor_solve"))(_solver, Rows, columns, right, solution));

    /// <summary>Null where the build or the solver cannot count them.</summary>
    public long? NegativeEigenvalues()
    {
        long count;
        Petsc.Check(((delegate* unmanaged<nint, long*, int>)Petsc.Function("stk_factor_inertia"))(_solver, &count));
        return count < 0 ? null : count;
    }

    public void Dispose() => Petsc.Destroy(Owner);

    protected static Handles? Factor(Petsc petsc, Attempt attempt)
    {
        // Pivoting in an indefinite matrix can need far more room than the analysis predicts.
        for (int workspacePercent = 30; workspacePercent < 10_000; workspacePercent *= 4)
        {
            int status;
            Handles handles = attempt(workspacePercent, &status);
            if (status == 0)
                return handles;
            petsc.Destroy(handles.Owner);
            if (status == 1)
                return null;
        }
        throw new InsufficientMemoryException();
    }

    protected sealed record Handles(nint Owner, nint Solver);
}
