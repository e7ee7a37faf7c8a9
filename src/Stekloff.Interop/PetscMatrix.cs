namespace Stekloff.Interop;

/// <summary>A distributed sparse matrix that equals its transpose. Creating and disposing are collective.</summary>
internal sealed unsafe class PetscMatrix : IDisposable
{
    public PetscMatrix(Petsc petsc, Comm comm, MatrixShare share, long allRows, bool isPlanar)
    {
        (Petsc, IsPlanar) = (petsc, isPlanar);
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

    public Petsc Petsc { get; }

    /// <summary>Zero on a rank that has handed its rows to its team's leader.</summary>
    public nint Handle { get; }

    public Team Team { get; }

    /// <summary>Whether it comes from a 2D mesh, which decides how a factorisation orders it.</summary>
    public bool IsPlanar { get; }

    public void Dispose() => Petsc.Destroy(Handle);
}
