namespace Stekloff.Interop;

/// <summary>SLEPc's shift-and-invert solver for A x = μ B x, with its factorisation of A − σB open to other uses.</summary>
internal sealed unsafe class ShiftInvert : Factorisation
{
    private ShiftInvert(PetscMatrix a, Handles handles)
        : base(a, handles) { }

    /// <summary>Null when the shift is an eigenvalue.</summary>
    public static ShiftInvert? Create(PetscMatrix a, PetscMatrix b, Complex shift)
    {
        Handles? handles = Factor(a, (workspace, status) =>
        {
            nint eigensolver,
                solver;
            var create = (delegate* unmanaged<nint, nint, double, double, int, int, nint*, nint*, int*, int>)
                a.Petsc.Function("stk_eigensolver_create");
            a.Petsc.Check(
                create(a.Handle, b.Handle, shift.Real, shift.Imaginary, a.IsPlanar ? 1 : 0, workspace, &eigensolver, &solver, status)
            );
            return new Handles(eigensolver, solver);
        });
        return handles is null ? null : new ShiftInvert(a, handles);
    }

    /// <summary>Seeks the eigenvalues nearest the shift, outside the span of the known columns, and counts those found.</summary>
    public int Iterate(int wanted, double tolerance, double* start, int knownCount, double* known)
    {
        int converged = 0,
            each = Petsc.DoublesPerScalar;
        using NativeBuffer? starts = Team.Room(1, each),
            knowns = Team.Room(knownCount, each);
        start = Team.Gather(start, 1, each, starts);
        known = Team.Gather(known, knownCount, each, knowns);
        var solve = (delegate* unmanaged<nint, int, double, int, double*, int, double*, int*, int>)Petsc.Function("stk_eigensolver_solve");
        if (Owner != 0)
            Petsc.Check(solve(Owner, wanted, tolerance, Team.Rows, start, knownCount, known, &converged));
        return (int)Team.Announce(converged);
    }

    /// <summary>Copies out a basis of the invariant subspace that <see cref="Iterate"/> found.</summary>
    public void CopyBasis(int columns, double* basis)
    {
        using NativeBuffer? room = Team.Room(columns, Petsc.DoublesPerScalar);
        var copy = (delegate* unmanaged<nint, int, int, double*, int>)Petsc.Function("stk_eigensolver_basis");
        if (Owner != 0)
            Petsc.Check(copy(Owner, Team.Rows, columns, room is null ? basis : (double*)room.Pointer));
        Team.Scatter(room, columns, Petsc.DoublesPerScalar, basis);
    }
}
