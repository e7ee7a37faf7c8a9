using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Algebra;

/// <summary>Assembles a form on this rank's cells in full precision, and hands the whole block to PETSc.</summary>
internal sealed unsafe class PetscAssembly(Sparsity sparsity, bool isComplex) : ILocalMatrixSink
{
    private readonly double[] _real = new double[sparsity.Entries];
    private readonly double[] _imaginary = new double[isComplex ? sparsity.Entries : 0];

    /// <summary>Collective.</summary>
    public static PetscMatrix Assemble(Petsc petsc, Space space, Form form)
    {
        (int[] nodes, int size) = space.Couplings(form);
        var sparsity = new Sparsity(nodes, size, space.Nodes.Free);
        var assembly = new PetscAssembly(sparsity, form.IsComplex);
        space.Integrate(form, assembly);
        return new PetscMatrix(petsc, space.Comm, assembly.Share(space), space.Unknowns, isPlanar: space.Element.Dimension == 2);
    }

    /// <summary>Null when the form is singular. Collective.</summary>
    public static Factorisation? Factorise(Job job, Space space, Form form)
    {
        PetscMatrix matrix;
        using (job.Begin("assemble", space.Unknowns))
            matrix = Assemble(job.Petsc, space, form);
        using (matrix)
        using (job.Begin("factorise", space.Unknowns))
            return Factorisation.Create(matrix);
    }

    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        int rows = sparsity.Rows;
        fixed (int* columns = sparsity.Columns)
        {
            for (int first = 0, entry = 0; first < nodes.Length; first += size)
            {
                foreach (int row in nodes.Slice(first, size))
                {
                    for (int j = 0; j < size; j++, entry++)
                    {
                        if (row >= rows || nodes[first + j] >= rows)
                            continue;
                        int place = Sparsity.Find(columns, sparsity.Offsets[row], nodes[first + j]);
                        _real[place] += real[entry];
                        if (isComplex)
                            _imaginary[place] += imaginary[entry];
                    }
                }
            }
        }
    }

    private MatrixShare Share(Space space)
    {
        // For each row, its global number and its length over all the ranks that hold it.
        Numbering nodes = space.Nodes;
        double firstGlobal = space.Comm.SumBefore([nodes.Owned])[0];
        double[] totals = new double[2 * nodes.Free];
        for (int row = 0; row < nodes.Free; row++)
            (totals[2 * row], totals[2 * row + 1]) = (row < nodes.Owned ? firstGlobal + row : 0, sparsity.Offsets[row + 1] - sparsity.Offsets[row]);
        fixed (double* rows = totals)
            space.Halo.Sum(rows, 2);

        long[] global = new long[nodes.Free];
        for (int row = 0; row < nodes.Free; row++)
            global[row] = (long)totals[2 * row];
        int[] near = new int[nodes.Owned], far = new int[nodes.Owned];
        for (int row = 0; row < nodes.Owned; row++)
        {
            int here = 0, length = sparsity.Offsets[row + 1] - sparsity.Offsets[row], elsewhere = (int)totals[2 * row + 1] - length;
            foreach (int column in sparsity.Columns.AsSpan(sparsity.Offsets[row], length))
                here += column < nodes.Owned ? 1 : 0;
            near[row] = Math.Min(here + elsewhere, nodes.Owned);
            far[row] = (int)Math.Min(length - here + elsewhere, space.Unknowns - nodes.Owned);
        }
        return new MatrixShare(global, sparsity.Offsets, sparsity.Columns, _real, _imaginary, near, far);
    }
}
