using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Stekloff.Fem.Reference;

/// <summary>
/// One row of numbers for each quadrature point, such as the basis functions' values there. Sums over the points are
/// matrix products, which is where the time goes on curved cells and with varying coefficients.
/// </summary>
internal sealed unsafe class PointTable(int points, int columns)
{
    private const int Lanes = 8;
    private const int RowsAtOnce = 8;
    private readonly int _stride = (columns + Lanes - 1) / Lanes * Lanes;
    private readonly double[] _entries = new double[points * ((columns + Lanes - 1) / Lanes * Lanes)];

    public int Columns => columns;

    public Span<double> this[int point] => _entries.AsSpan(point * _stride, columns);

    public static PointTable Of(double[][] rows)
    {
        var table = new PointTable(rows.Length, rows[0].Length);
        for (int point = 0; point < rows.Length; point++)
            rows[point].CopyTo(table[point]);
        return table;
    }

    /// <summary>
    /// Sets a row to the derivatives along an axis, from those along the reference axes and the gradients of the
    /// reference coordinates, three entries for each.
    /// </summary>
    public void SetSlopes(int point, double[][] derivatives, double[] gradients, int axis)
    {
        this[point].Clear();
        for (int a = 0; a < derivatives.Length; a++)
            Spans.AddScaled(this[point], gradients[3 * a + axis], derivatives[a]);
    }

    /// <summary>Adds Σ weights[q] this[q][i] right[q][j] to matrix[i × rowLength + j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(ReadOnlySpan<double> weights, PointTable right, Span<double> matrix, int rowLength)
    {
        double* sums = stackalloc double[RowsAtOnce * Lanes];
        fixed (
            double* lefts = _entries,
                rights = right._entries,
                w = weights
        )
        {
            for (int i = 0; i < columns; i += RowsAtOnce)
            {
                for (int j = right == this ? i : 0; j < right.Columns; j += Lanes)
                {
                    if (Vector512.IsHardwareAccelerated)
                        Tile(lefts + i, _stride, rights + j, right._stride, w, points, sums);
                    for (
                        int row = 0;
                        !Vector512.IsHardwareAccelerated && row < Math.Min(RowsAtOnce, columns - i);
                        row += 4
                    )
                        HalfTile(lefts + i + row, _stride, rights + j, right._stride, w, points, sums + row * Lanes);
                    for (int row = 0; row < Math.Min(RowsAtOnce, columns - i); row++)
                    {
                        for (int lane = 0; lane < Math.Min(Lanes, right.Columns - j); lane++)
                        {
                            matrix[(i + row) * rowLength + j + lane] += sums[row * Lanes + lane];
                            if (right == this && j > i)
                                matrix[(j + lane) * rowLength + i + row] += sums[row * Lanes + lane];
                        }
                    }
                }
            }
        }
    }

    /// <summary>Four rows of a tile, since all eight would not fit in sixteen registers of half the width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HalfTile(
        double* left,
        int leftStride,
        double* right,
        int rightStride,
        double* weights,
        int count,
        double* sums
    )
    {
        Vector256<double> low0 = default;
        Vector256<double> low1 = default;
        Vector256<double> low2 = default;
        Vector256<double> low3 = default;
        Vector256<double> high0 = default;
        Vector256<double> high1 = default;
        Vector256<double> high2 = default;
        Vector256<double> high3 = default;
        for (int q = 0; q < count; q++, left += leftStride, right += rightStride)
        {
            Vector256<double> low = weights[q] * Vector256.Load(right);
            Vector256<double> high = weights[q] * Vector256.Load(right + Lanes / 2);
            low0 = Vector256.MultiplyAddEstimate(Vector256.Create(left[0]), low, low0);
            high0 = Vector256.MultiplyAddEstimate(Vector256.Create(left[0]), high, high0);
            low1 = Vector256.MultiplyAddEstimate(Vector256.Create(left[1]), low, low1);
            high1 = Vector256.MultiplyAddEstimate(Vector256.Create(left[1]), high, high1);
            low2 = Vector256.MultiplyAddEstimate(Vector256.Create(left[2]), low, low2);
            high2 = Vector256.MultiplyAddEstimate(Vector256.Create(left[2]), high, high2);
            low3 = Vector256.MultiplyAddEstimate(Vector256.Create(left[3]), low, low3);
            high3 = Vector256.MultiplyAddEstimate(Vector256.Create(left[3]), high, high3);
        }
        ReadOnlySpan<Vector256<double>> halves = [low0, high0, low1, high1, low2, high2, low3, high3];
        for (int half = 0; half < halves.Length; half++)
            halves[half].Store(sums + half * Lanes / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(
        double* left,
        int leftStride,
        double* right,
        int rightStride,
        double* weights,
        int count,
        double* sums
    )
    {
        Vector512<double> s0 = default;
        Vector512<double> s1 = default;
        Vector512<double> s2 = default;
        Vector512<double> s3 = default;
        Vector512<double> s4 = default;
        Vector512<double> s5 = default;
        Vector512<double> s6 = default;
        Vector512<double> s7 = default;
        for (int q = 0; q < count; q++, left += leftStride, right += rightStride)
        {
            Vector512<double> x = weights[q] * Vector512.Load(right);
            s0 = Vector512.MultiplyAddEstimate(Vector512.Create(left[0]), x, s0);
            s1 = Vector512.MultiplyAddEstimate(Vector512.Create(left[1]), x, s1);
            s2 = Vector512.MultiplyAddEstimate(Vector512.Create(left[2]), x, s2);
            s3 = Vector512.MultiplyAddEstimate(Vector512.Create(left[3]), x, s3);
            s4 = Vector512.MultiplyAddEstimate(Vector512.Create(left[4]), x, s4);
            s5 = Vector512.MultiplyAddEstimate(Vector512.Create(left[5]), x, s5);
            s6 = Vector512.MultiplyAddEstimate(Vector512.Create(left[6]), x, s6);
            s7 = Vector512.MultiplyAddEstimate(Vector512.Create(left[7]), x, s7);
        }
        ReadOnlySpan<Vector512<double>> rows = [s0, s1, s2, s3, s4, s5, s6, s7];
        for (int row = 0; row < RowsAtOnce; row++)
            rows[row].Store(sums + row * Lanes);
    }
}
