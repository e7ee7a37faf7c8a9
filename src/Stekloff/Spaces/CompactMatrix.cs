using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;

namespace Stekloff.Spaces;

/// <summary>
/// One rank's part of a matrix in single precision, for computing corrections. What rounding takes from each row's sum
/// is kept aside: on a fine mesh it would outweigh the mass term and spoil the smooth modes.
/// </summary>
internal sealed unsafe class CompactMatrix : ILocalMatrixSink, IDisposable
{
    private readonly NativeBuffer _real;
    private readonly NativeBuffer? _imaginary;
    private readonly NativeBuffer _remainders;

    public CompactMatrix(Space space, Sparsity sparsity, Form form)
    {
        Sparsity = sparsity;
        _real = new NativeBuffer((long)sparsity.Entries * sizeof(float));
        _imaginary = form.IsComplex ? new NativeBuffer((long)sparsity.Entries * sizeof(float)) : null;
        _remainders = new NativeBuffer((long)sparsity.Rows * sizeof(double));
        space.Integrate(form, this);
        int[] offsets = sparsity.Offsets;
        float* values = Values;
        for (int row = 0; row < sparsity.Rows; row++)
        {
            double rounded = 0;
            for (int k = offsets[row]; k < offsets[row + 1]; k++)
                rounded += values[k];
            Remainders[row] -= rounded;
        }
    }

    public Sparsity Sparsity { get; }

    public float* Values => (float*)_real.Pointer;

    private double* Remainders => (double*)_remainders.Pointer;

    private float* Imaginary => _imaginary is null ? null : (float*)_imaginary.Pointer;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        int rows = Sparsity.Rows;
        float* values = Values;
        float* imaginaryValues = Imaginary;
        double* sums = Remainders;
        fixed (
            int* offsets = Sparsity.Offsets,
                columns = Sparsity.Columns,
                first = nodes
        )
        fixed (
            double* re = real,
                im = imaginary
        )
        {
            int entry = 0;
            for (int* cell = first; cell < first + nodes.Length; cell += size)
            {
                for (int i = 0; i < size; i++, entry += size)
                {
                    if (cell[i] >= rows)
                        continue;
                    int start = offsets[cell[i]];
                    double sum = 0;
                    for (int j = 0; j < size; j++)
                    {
                        if (cell[j] >= rows)
                            continue;
                        int place = Sparsity.Find(columns, start, cell[j]);
                        values[place] += (float)re[entry + j];
                        sum += re[entry + j];
                        if (im != null)
                            imaginaryValues[place] += (float)im[entry + j];
                    }
                    sums[cell[i]] += sum;
                }
            }
        }
    }

    /// <summary>This rank's part of the product, on the free rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<TLanes>(double* x, double* y)
        where TLanes : struct, IDoubleLanes<TLanes>
    {
        int rows = Sparsity.Rows;
        float* values = Values;
        float* imaginary = Imaginary;
        double* remainders = Remainders;
        fixed (
            int* offsets = Sparsity.Offsets,
                columns = Sparsity.Columns
        )
        {
            for (long row = 0; row < rows; row++)
            {
                TLanes sum = remainders[row] * TLanes.Load(x + row * TLanes.Width);
                long start = offsets[row];
                long end = offsets[row + 1];
                for (long k = start; k < end; k++)
                {
                    Cache.Fetch(x + (long)columns[k + Sparsity.Lookahead] * TLanes.Width);
                    sum = sum.Add(values[k], TLanes.Load(x + (long)columns[k] * TLanes.Width));
                }
                if (imaginary != null)
                {
                    TLanes turned = default;
                    for (long k = start; k < end; k++)
                        turned = turned.Add(imaginary[k], TLanes.Load(x + (long)columns[k] * TLanes.Width));
                    sum += turned.TimesI();
                }
                sum.Store(y + row * TLanes.Width);
            }
        }
    }

    /// <summary>The same for all the lanes of a block.</summary>
    public void Multiply(Block functions, Block rightSides)
    {
        foreach ((Panel x, Panel y) in functions.Panels.Zip(rightSides.Panels))
        {
            if (x.Width == Panel.Wide)
                Multiply<Doubles8>(x.Data, y.Data);
            else
                Multiply<Doubles4>(x.Data, y.Data);
        }
    }

    public void Dispose()
    {
        _real.Dispose();
        _imaginary?.Dispose();
        _remainders.Dispose();
    }
}
