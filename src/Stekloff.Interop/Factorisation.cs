namespace Stekloff.Interop;

/// <summary>A MUMPS LDLᵀ factorisation. Every method is collective.</summary>
internal sealed unsafe class Factorisation : MatrixSolver
{
    private const int Factored = 0;
    private const int Singular = 1;

    /// <summary>
    /// The room that MUMPS gets beyond what its analysis predicts. Pivoting in an indefinite matrix can need far more.
    /// </summary>
    private const int FirstWorkspacePercent = 30;

    /// <summary>Each failure costs a factorisation, so the room grows quickly.</summary>
    private const int WorkspaceGrowth = 4;

    /// <summary>A hundred times the prediction is taken for a lack of memory.</summary>
    private const int MostWorkspacePercent = 10_000;

    private Factorisation(PetscMatrix shape, nint handle)
        : base(shape, handle) { }

    /// <summary>Null when the matrix is singular.</summary>
    /// <param name="prefix">Of the PETSc options that it obeys.</param>
    public static Factorisation? Create(PetscMatrix matrix, string prefix = "factor_")
    {
        Petsc petsc = matrix.Petsc;
        var create = (delegate* unmanaged<nint, byte*, int, int, nint*, int*, int>)petsc.Function("stk_factor_create");

        for (int percent = FirstWorkspacePercent; percent < MostWorkspacePercent; percent *= WorkspaceGrowth)
        {
            nint handle = 0;
            int status = Factored;
            fixed (byte* name = System.Text.Encoding.UTF8.GetBytes(prefix + '\0'))
            {
                if (matrix.Handle != 0)
                    petsc.Check(create(matrix.Handle, name, matrix.IsPlanar ? 1 : 0, percent, &handle, &status));
            }
            status = (int)matrix.Team.Announce(status);
            if (status == Factored)
                return new Factorisation(matrix, handle);
            petsc.Destroy(handle);
            if (status == Singular)
                return null;
        }
        throw new InsufficientMemoryException();
    }

    /// <summary>
    /// Factors the same matrix after its values have changed. After a failure, only disposal is left.
    /// </summary>
    public bool TryUpdate(PetscMatrix matrix)
    {
        int status = Factored;
        var update = (delegate* unmanaged<nint, nint, int*, int>)Petsc.Function("stk_factor_update");
        if (Handle != 0)
            Petsc.Check(update(Handle, matrix.Handle, &status));
        return Team.Announce(status) == Factored;
    }

    /// <summary>Null where the build or the solver cannot count them.</summary>
    public long? NegativeEigenvalues()
    {
        long count = 0;
        if (Handle != 0)
            Petsc.Check(((delegate* unmanaged<nint, long*, int>)Petsc.Function("stk_factor_inertia"))(Handle, &count));
        count = Team.Announce(count);
        return count < 0 ? null : count;
    }

    protected override void SolveOnLeader(int columns, double* right, double* solution)
    {
        var solve = (delegate* unmanaged<nint, int, int, double*, double*, int>)Petsc.Function("stk_factor_solve");
        Petsc.Check(solve(Handle, Team.Rows, columns, right, solution));
    }
}
