namespace Stekloff.Interop;

/// <summary>
/// SLEPc's eigensolver for the eigenvalues nearest the shift of a factorisation of A − σB. Every method is
/// collective.
/// </summary>
internal sealed unsafe class KrylovSchur : IDisposable
{
    private readonly nint _handle;

    public KrylovSchur(Factorisation factor, PetscMatrix b)
    {
        Factor = factor;
        nint handle = 0;
        var create = (delegate* unmanaged<nint, nint, nint*, int>)Petsc.Function("stk_eigensolver_create");
        if (factor.Handle != 0)
            Petsc.Check(create(factor.Handle, b.Handle, &handle));
        _handle = handle;
    }

    public Factorisation Factor { get; }

    private Petsc Petsc => Factor.Petsc;

    private Team Team => Factor.Team;

    /// <summary>
    /// Gives the number of eigenvalues that converged, or −1 if the user's limit on the iterations left too few.
    /// </summary>
    public int Iterate(int wanted, double tolerance, double* start)
    {
        int converged = 0;
        using NativeBuffer? room = Team.Room(1, Petsc.DoublesPerScalar);
        start = Team.Gather(start, 1, Petsc.DoublesPerScalar, room);
        var solve = (delegate* unmanaged<nint, int, double, double*, int*, int>)Petsc.Function("stk_eigensolver_solve");
        if (_handle != 0)
            Petsc.Check(solve(_handle, wanted, tolerance, start, &converged));
        return (int)Team.Announce(converged);
    }

    /// <summary>Copies out a basis of the invariant subspace that <see cref="Iterate"/> found.</summary>
    public void CopyBasis(int columns, double* basis)
    {
        using NativeBuffer? room = Team.Room(columns, Petsc.DoublesPerScalar);
        var copy = (delegate* unmanaged<nint, int, int, double*, int>)Petsc.Function("stk_eigensolver_basis");
        if (_handle != 0)
            Petsc.Check(copy(_handle, Team.Rows, columns, room is null ? basis : (double*)room.Pointer));
        Team.Scatter(room, columns, Petsc.DoublesPerScalar, basis);
    }

    public void Dispose()
    {
        if (_handle != 0)
            Petsc.Check(((delegate* unmanaged<nint, int>)Petsc.Function("stk_eigensolver_destroy"))(_handle));
    }
}
