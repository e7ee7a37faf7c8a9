namespace Stekloff.Interop;

/// <summary>One of PETSc's solvers, set up for an assembled matrix. Every method is collective.</summary>
internal abstract unsafe class MatrixSolver(PetscMatrix shape, nint handle) : IDisposable
{
    public Petsc Petsc { get; } = shape.Petsc;

    public Team Team { get; } = shape.Team;

    public int Rows => Team.OwnRows;

    /// <summary>Zero on a rank that has handed its rows to its team's leader.</summary>
    public nint Handle => handle;

    /// <summary>Both arguments hold the owned rows, by columns, in the build's scalars.</summary>
    public void Solve(int columns, double* right, double* solution)
    {
        int each = Petsc.DoublesPerScalar;
        using NativeBuffer? rights = Team.Room(columns, each);
        using NativeBuffer? solutions = Team.Room(columns, each);
        right = Team.Gather(right, columns, each, rights);
        double* target = solutions is null ? solution : (double*)solutions.Pointer;
        if (Handle != 0)
            SolveOnLeader(columns, right, target);
        Team.Scatter(solutions, columns, each, solution);
    }

    public void Dispose() => Petsc.Destroy(Handle);

    /// <summary>As <see cref="Solve"/>, with the rows of the whole team.</summary>
    protected abstract void SolveOnLeader(int columns, double* right, double* solution);
}
