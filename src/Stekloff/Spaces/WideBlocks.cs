using System.Runtime.CompilerServices;
using Stekloff.Algebra;

namespace Stekloff.Spaces;

/// <summary>
/// Products of blocks with many columns, by BLAS on a few rows at a time. The panels' own kernels would read each panel
/// once for every panel of the other block.
/// </summary>
internal static unsafe class WideBlocks
{
    /// <summary>Enough for BLAS to reach its speed, and few enough to stay in the cache.</summary>
    private const int RowsAtOnce = 256;

    /// <summary>With fewer pairs of panels, packing the rows costs more than it saves.</summary>
    private const int LeastPanelPairs = 4;

    public static bool Suit(Block left, Block right) =>
        Math.Min(left.Panels.Length, right.Panels.Length) > 1
        && left.Panels.Length * right.Panels.Length >= LeastPanelPairs;

    /// <summary>The product of the left's lane i and the right's lane j, at i × the right's lanes + j.</summary>
    public static double[] LaneProducts(Block left, Block right, int rows)
    {
        double[] products = new double[left.Lanes * right.Lanes];
        using NativeBuffer lefts = RoomFor(left);
        using NativeBuffer rights = RoomFor(right);
        for (int first = 0; first < rows; first += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, rows - first);
            var shape = new Product(right.Lanes, left.Lanes, count) { TransposesRight = true };
            fixed (double* sums = products)
                Lapack.Multiply(shape, Pack(right, first, count, rights), Pack(left, first, count, lefts), 1, sums);
        }
        return products;
    }

    /// <summary>Adds the source times some weights to the target, or overwrites it with that if it is fresh.</summary>
    /// <param name="weights">By the target's lane, then the source's.</param>
    public static void Combine(Block source, double[] weights, Block target, bool fresh)
    {
        using NativeBuffer sources = RoomFor(source);
        using NativeBuffer targets = RoomFor(target);
        for (int first = 0; first < target.Rows; first += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, target.Rows - first);
            double* packed = fresh ? (double*)targets.Pointer : Pack(target, first, count, targets);
            var shape = new Product(target.Lanes, count, source.Lanes) { TransposesLeft = true };
            fixed (double* matrix = weights)
                Lapack.Multiply(shape, matrix, Pack(source, first, count, sources), fresh ? 0 : 1, packed);
            Exchange(target, first, count, packed, toPacked: false);
        }
    }

    /// <summary>Copies each of some lanes to another block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CopyLanes(Block source, int[] from, Block target, int[] to)
    {
        for (int first = 0; first < source.Rows; first += RowsAtOnce)
        {
            int count = Math.Min(RowsAtOnce, source.Rows - first);
            for (int k = 0; k < from.Length; k++)
            {
                Panel read = source.Panels[from[k] / Panel.Wide];
                Panel written = target.Panels[to[k] / Panel.Wide];
                double* x = read.Row(first) + from[k] % Panel.Wide;
                double* y = written.Row(first) + to[k] % Panel.Wide;
                int readWidth = read.Width;
                int writtenWidth = written.Width;
                for (int row = 0; row < count; row++)
                    y[row * writtenWidth] = x[row * readWidth];
            }
        }
    }

    private static NativeBuffer RoomFor(Block block) =>
        new((long)Math.Min(RowsAtOnce, block.Rows) * block.Lanes * sizeof(double));

    private static double* Pack(Block block, int first, int count, NativeBuffer room)
    {
        Exchange(block, first, count, (double*)room.Pointer, toPacked: true);
        return (double*)room.Pointer;
    }

    /// <summary>Copies some rows to or from storage in which each row's lanes stand together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exchange(Block block, int first, int count, double* packed, bool toPacked)
    {
        int stride = block.Lanes;
        for (int p = 0; p < block.Panels.Length; p++)
        {
            int lanes = Math.Min(Panel.Wide, stride - p * Panel.Wide);
            int width = block.Panels[p].Width;
            double* own = block.Panels[p].Row(first);
            double* other = packed + p * Panel.Wide;
            for (int row = 0; row < count; row++, own += width, other += stride)
            {
                double* from = toPacked ? own : other;
                double* to = toPacked ? other : own;
                if (lanes == Panel.Wide)
                    Doubles8.Load(from).Store(to);
                for (int lane = 0; lane < lanes && lanes < Panel.Wide; lane++)
                    to[lane] = from[lane];
            }
        }
    }
}
