namespace Stekloff.Interop;

/// <summary>A distributed sparse matrix that equals its transpose. Creating and disposing are collective.</summary>
internal sealed unsafe class PetscMatrix : IDisposable
{
    public PetscMatrix(Petsc petsc, Comm comm, MatrixShare share, long allRows, bool isPlanar)
    {
        Petsc = petsc;
        IsPlanar = isPlanar;
        Team = new Team(comm, share.Near.Length, allRows, isPlanar);
        share = share.Join(Team);
        if (Team.Leaders is not Comm leaders)
            return;
        var create = (delegate* unmanaged<int, int, int*, int*, int, long*, int*, int*, double*, double*, nint*, int>)
            petsc.Function("stk_matrix_create");
        nint handle;
        fixed (
            int* near = share.Near,
                far = share.Far,
                offsets = share.Offsets,
                columns = share.Columns
        )
        fixed (long* global = share.Global)
        fixed (
            double* real = share.Real,
                imaginary = share.Imaginary
        )
            petsc.Check(
                create(
                    leaders.FortranHandle,
                    Team.Rows,
                    near,
                    far,
                    share.Offsets.Length - 1,
                    global,
                    offsets,
                    columns,
                    real,
                    imaginary,
                    &handle
                )
            );
        Handle = handle;
    }

    private PetscMatrix(PetscMatrix original, nint handle)
    {
        Petsc = original.Petsc;
        Team = original.Team;
        IsPlanar = original.IsPlanar;
        Handle = handle;
    }

    public Petsc Petsc { get; }

    /// <summary>Zero on a rank that has handed its rows to its team's leader.</summary>
    public nint Handle { get; }

    public Team Team { get; }

    /// <summary>Whether it comes from a 2D mesh, which decides how a factorisation orders it.</summary>
    public bool IsPlanar { get; }

    public PetscMatrix Copy()
    {
        nint copy = 0;
        if (Handle != 0)
            Petsc.Check(((delegate* unmanaged<nint, nint*, int>)Petsc.Function("stk_matrix_copy"))(Handle, &copy));
        return new PetscMatrix(this, copy);
    }

    /// <summary>Makes this copy of A into A − σB. B must have no entry where A has none.</summary>
    public void SetToShifted(PetscMatrix a, PetscMatrix b, Complex shift)
    {
        var set = (delegate* unmanaged<nint, nint, nint, double, double, int>)Petsc.Function("stk_matrix_shift");
        if (Handle != 0)
            Petsc.Check(set(Handle, a.Handle, b.Handle, shift.Real, shift.Imaginary));
    }

    public void Dispose() => Petsc.Destroy(Handle);
}
