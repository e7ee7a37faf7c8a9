using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Spaces;

/// <summary>Assembles a form on this rank's cells in full precision, and hands the whole block to PETSc.</summary>
internal sealed unsafe class PetscAssembly : ILocalMatrixSink
{
    private readonly Space _space;
    private readonly Sparsity _sparsity;
    private readonly double[] _real;
    private readonly double[] _imaginary;

    /// <summary>Empty, with room for the form.</summary>
    public PetscAssembly(Space space, Form form)
    {
        (int[] nodes, int size) = space.Couplings(form);
        _space = space;
        _sparsity = new Sparsity(nodes, size, space.Nodes.Free);
        _real = new double[_sparsity.Entries];
        _imaginary = new double[form.IsComplex ? _sparsity.Entries : 0];
    }

    /// <summary>Collective.</summary>
    public static PetscMatrix Assemble(Petsc petsc, Space space, Form form)
    {
        var assembly = new PetscAssembly(space, form);
        space.Integrate(form, assembly);
        return assembly.ToMatrix(petsc);
    }

    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        int rows = _sparsity.Rows;
        fixed (int* columns = _sparsity.Columns)
        {
            for (int first = 0, entry = 0; first < nodes.Length; first += size)
            {
                foreach (int row in nodes.Slice(first, size))
                {
                    for (int j = 0; j < size; j++, entry++)
                    {
                        if (row >= rows || nodes[first + j] >= rows)
                            continue;
                        int place = Sparsity.Find(columns, _sparsity.Offsets[row], nodes[first + j]);
                        _real[place] += real[entry];
                        if (_imaginary.Length > 0)
                            _imaginary[place] += imaginary[entry];
                    }
                }
            }
        }
    }

    /// <summary>What has been added. Collective.</summary>
    public PetscMatrix ToMatrix(Petsc petsc) =>
        new(petsc, _space.Comm, Share(_space), _space.Unknowns, isPlanar: _space.Element.Dimension == 2);

    private MatrixShare Share(Space space)
    {
        // For each row, its global number and its length over all the ranks that hold it.
        Numbering nodes = space.Nodes;
        double firstGlobal = space.Comm.SumBefore([nodes.Owned])[0];
        double[] totals = new double[2 * nodes.Free];
        for (int row = 0; row < nodes.Free; row++)
        {
            totals[2 * row] = row < nodes.Owned ? firstGlobal + row : 0;
            totals[2 * row + 1] = _sparsity.Offsets[row + 1] - _sparsity.Offsets[row];
        }
        fixed (double* rows = totals)
            space.Halo.Sum(rows, 2);

        long[] global = new long[nodes.Free];
        for (int row = 0; row < nodes.Free; row++)
            global[row] = (long)totals[2 * row];
        int[] near = new int[nodes.Owned];
        int[] far = new int[nodes.Owned];
        for (int row = 0; row < nodes.Owned; row++)
        {
            int here = 0;
            int length = _sparsity.Offsets[row + 1] - _sparsity.Offsets[row];
            int elsewhere = (int)totals[2 * row + 1] - length;
            foreach (int column in _sparsity.Columns.AsSpan(_sparsity.Offsets[row], length))
                here += column < nodes.Owned ? 1 : 0;
            near[row] = Math.Min(here + elsewhere, nodes.Owned);
            far[row] = (int)Math.Min(length - here + elsewhere, space.Unknowns - nodes.Owned);
        }
        return new MatrixShare(global, _sparsity.Offsets, _sparsity.Columns, _real, _imaginary, near, far);
    }
}
