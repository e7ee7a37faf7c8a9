namespace Stekloff.Interop;

/// <summary>One rank's share of a matrix in CSR form. Rows that several ranks hold are added up.</summary>
/// <param name="Global">The global number of each local row and column.</param>
/// <param name="Near">For each owned row, room for entries in the columns that this rank owns.</param>
/// <param name="Far">For each owned row, room for entries in other columns.</param>
internal sealed record MatrixShare(long[] Global, int[] Offsets, int[] Columns, double[] Real, double[]? Imaginary, int[] Near, int[] Far);

/// <summary>A distributed sparse matrix that equals its transpose. Creating and disposing are collective.</summary>
internal sealed unsafe class PetscMatrix : IDisposable
{
    public PetscMatrix(Petsc petsc, Comm comm, MatrixShare share)
    {
        Petsc = petsc;
        OwnedRows = share.Near.Length;
        var create = (delegate* unmanaged<int, int, int*, int*, int, long*, int*, int*, double*, double*, nint*, int>)petsc.Function("stk_matrix_create");
        nint handle;
        fixed (int* near = share.Near, far = share.Far, offsets = share.Offsets, columns = share.Columns)
        fixed (long* global = share.Global)
        fixed (double* real = share.Real, imaginary = share.Imaginary)
            petsc.Check(create(comm.FortranHandle, OwnedRows, near, far, share.Offsets.Length - 1, global, offsets, columns, real, imaginary, &handle));
        Handle = handle;
    }

    public Petsc Petsc { get; }

    public nint Handle { get; }

    public int OwnedRows { get; }

    /// <summary>Whether it comes from a 2D mesh, which decides how a factorisation orders it.</summary>
    public bool IsPlanar { get; init; }

    public void Dispose() => Petsc.Destroy(Handle);
}
