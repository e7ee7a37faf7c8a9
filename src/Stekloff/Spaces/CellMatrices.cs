using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;

namespace Stekloff.Spaces;

/// <summary>
/// A real form's matrix on each cell, in single precision. At a high order these take less room than an assembled
/// matrix with its indices, cost nothing to assemble, and multiply at the speed of dense matrices.
/// </summary>
internal sealed unsafe class CellMatrices : ILocalMatrixSink, IDisposable
{
    /// <summary>Rows that are multiplied at once, which hides the latency of the additions.</summary>
    private const int RowsAtOnce = 4;

    private readonly Space _space;
    private readonly NativeBuffer _memory;
    private long _filled;

    /// <param name="form">With terms on the cells only.</param>
    public CellMatrices(Space space, Form form)
    {
        _space = space;
        long entries = (long)space.CellNodes.Length * space.CellSize;
        _memory = new NativeBuffer((entries + RowsAtOnce * space.CellSize) * sizeof(float));
        space.Integrate(form, this);
    }

    private float* Values => (float*)_memory.Pointer;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        float* target = Values + _filled;
        int k = 0;
        fixed (double* source = real)
        {
            for (; k + Doubles8.Width <= real.Length; k += Doubles8.Width)
                Doubles8.Load(source + k).Narrow(target + k);
        }
        for (; k < real.Length; k++)
            target[k] = (float)real[k];
        _filled += real.Length;
    }

    /// <summary>Of the assembled matrix, for all this rank's nodes. Collective.</summary>
    public float[] Diagonal()
    {
        float[] diagonal = new float[_space.Nodes.Count];
        int size = _space.CellSize;
        for (int slot = 0; slot < _space.CellNodes.Length; slot++)
            diagonal[_space.CellNodes[slot]] += Values[(long)slot * size + slot % size];
        fixed (float* rows = diagonal)
            _space.Halo.Sum(rows, 1);
        return diagonal;
    }

    /// <summary>y = A x, for some panels of eight lanes that follow each other. Collective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(float* x, float* y, int panels)
    {
        int size = _space.CellSize;
        long panelLength = (long)_space.Nodes.Count * Floats8.Width;
        float* local = stackalloc float[(2 * size + RowsAtOnce) * Floats8.Width];
        float* products = local + size * Floats8.Width;
        NativeMemory.Clear(y, (nuint)(panels * panelLength * sizeof(float)));
        fixed (int* cellNodes = _space.CellNodes)
        {
            for (long first = 0; first < _space.CellNodes.Length; first += size)
            {
                for (long start = 0; start < panels * panelLength; start += panelLength)
                {
                    for (int k = 0; k < size; k++)
                        Floats8.Load(Row(x + start, cellNodes[first + k])).Store(Row(local, k));
                    Multiply(Values + first * size, size, local, products);
                    for (int k = 0; k < size; k++)
                    {
                        float* target = Row(y + start, cellNodes[first + k]);
                        (Floats8.Load(target) + Floats8.Load(Row(products, k))).Store(target);
                    }
                }
            }
        }
        for (int panel = 0; panel < panels; panel++)
            _space.Halo.Sum(y + panel * panelLength, Floats8.Width);
    }

    public void Dispose() => _memory.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float* Row(float* panel, long row) => panel + row * Floats8.Width;

    /// <summary>It reads and writes up to three rows too many, for which both arrays have room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(float* matrix, long size, float* x, float* y)
    {
        for (long i = 0; i < size; i += RowsAtOnce)
        {
            float* row0 = matrix + i * size;
            float* row1 = row0 + size;
            float* row2 = row1 + size;
            float* row3 = row2 + size;
            Floats8 sum0 = default;
            Floats8 sum1 = default;
            Floats8 sum2 = default;
            Floats8 sum3 = default;
            for (long j = 0; j < size; j++)
            {
                var values = Floats8.Load(Row(x, j));
                sum0 = sum0.Add(row0[j], values);
                sum1 = sum1.Add(row1[j], values);
                sum2 = sum2.Add(row2[j], values);
                sum3 = sum3.Add(row3[j], values);
            }
            sum0.Store(Row(y, i));
            sum1.Store(Row(y, i + 1));
            sum2.Store(Row(y, i + 2));
            sum3.Store(Row(y, i + 3));
        }
    }
}
