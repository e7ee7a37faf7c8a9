namespace Stekloff.Interop;

/// <summary>A MUMPS LDLᵀ factorisation. Every method is collective.</summary>
internal unsafe class Factorisation : IDisposable
{
    private readonly nint _solver;

    protected Factorisation(PetscMatrix shape, Handles handles)
    {
        (Petsc, Team) = (shape.Petsc, shape.Team);
        (Owner, _solver) = handles;
    }

    /// <summary>Creates native objects and factors. Status is 0 on success, 1 if singular, 2 if workspace ran out.</summary>
    protected delegate Handles Attempt(int workspacePercent, int* status);

    public Petsc Petsc { get; }

    public int Rows => Team.OwnRows;

    protected Team Team { get; }

    protected nint Owner { get; }

    /// <summary>Null when the matrix is singular.</summary>
    public static Factorisation? Create(PetscMatrix matrix)
    {
        Handles? handles = Factor(matrix, (workspace, status) =>
        {
            nint solver;
            var create = (delegate* unmanaged<nint, int, int, nint*, int*, int>)matrix.Petsc.Function("stk_factor_create");
            matrix.Petsc.Check(create(matrix.Handle, matrix.IsPlanar ? 1 : 0, workspace, &solver, status));
            return new Handles(solver, solver);
        });
        return handles is null ? null : new Factorisation(matrix, handles);
    }

    /// <summary>Both arguments hold the owned rows, by columns, in the build's scalars.</summary>
    public void Solve(int columns, double* right, double* solution)
    {
        int each = Petsc.DoublesPerScalar;
        using NativeBuffer? rights = Team.Room(columns, each),
            solutions = Team.Room(columns, each);
        right = Team.Gather(right, columns, each, rights);
        var solve = (delegate* unmanaged<nint, int, int, double*, double*, int>)Petsc.Function("stk_factor_solve");
        if (Owner != 0)
            Petsc.Check(solve(_solver, Team.Rows, columns, right, solutions is null ? solution : (double*)solutions.Pointer));
        Team.Scatter(solutions, columns, each, solution);
    }

    /// <summary>Null where the build or the solver cannot count them.</summary>
    public long? NegativeEigenvalues()
    {
        long count = 0;
        if (Owner != 0)
            Petsc.Check(((delegate* unmanaged<nint, long*, int>)Petsc.Function("stk_factor_inertia"))(_solver, &count));
        count = Team.Announce(count);
        return count < 0 ? null : count;
    }

    public void Dispose() => Petsc.Destroy(Owner);

    protected static Handles? Factor(PetscMatrix matrix, Attempt attempt)
    {
        // Pivoting in an indefinite matrix can need far more room than the analysis predicts.
        for (int workspacePercent = 30; workspacePercent < 10_000; workspacePercent *= 4)
        {
            int status = 0;
            Handles handles = matrix.Handle == 0 ? new Handles(0, 0) : attempt(workspacePercent, &status);
            status = (int)matrix.Team.Announce(status);
            if (status == 0)
                return handles;
            matrix.Petsc.Destroy(handles.Owner);
            if (status == 1)
                return null;
        }
        throw new InsufficientMemoryException();
    }

    protected sealed record Handles(nint Owner, nint Solver);
}
