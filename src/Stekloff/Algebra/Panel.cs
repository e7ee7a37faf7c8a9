using System.Runtime.CompilerServices;

namespace Stekloff.Algebra;

/// <summary>Four or eight real vectors, stored row by row.</summary>
internal sealed unsafe class Panel(int rows, int width, double* borrowed = null) : IDisposable
{
    public const int Wide = 8;
    public const int Narrow = 4;

    private readonly NativeBuffer? _memory = borrowed == null ? new((long)rows * width * sizeof(double)) : null;
    private readonly double* _borrowed = borrowed;

    public int Rows => rows;

    public int Width => width;

    public double* Data => _memory is null ? _borrowed : (double*)_memory.Pointer;

    public double* Row(int row) => Data + (long)row * width;

    public Span<double> Lanes(int row) => new(Row(row), width);

    public void ClearFrom(int row) =>
        System.Runtime.InteropServices.NativeMemory.Clear(
            Row(row),
            (nuint)((long)(rows - row) * width * sizeof(double))
        );

    public void CopyFrom(Panel other) =>
        Buffer.MemoryCopy(other.Data, Data, (long)rows * width * sizeof(double), (long)rows * width * sizeof(double));

    /// <summary>
    /// Over the first rows, the product of lane i here and lane j of the other, at products[8 i + j].
    /// </summary>
    public void Gram(Panel other, int count, double* products)
    {
        if (other.Width == Wide)
            Gram<Doubles8>(Data, width, other.Data, count, products);
        else
            Gram<Doubles4>(Data, width, other.Data, count, products);
    }

    /// <summary>
    /// Lane j becomes <paramref name="keep"/> times itself plus Σᵢ weights[8 i + j] × the source's lane i.
    /// </summary>
    public void Combine(double keep, Panel source, double* weights)
    {
        if (width == Wide)
            Combine<Doubles8>(Data, keep, source.Data, source.Width, rows, weights);
        else
            Combine<Doubles4>(Data, keep, source.Data, source.Width, rows, weights);
    }

    public void Dispose() => _memory?.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gram<TLanes>(double* left, int leftWidth, double* right, int count, double* products)
        where TLanes : struct, IDoubleLanes<TLanes>
    {
        TLanes s0 = default;
        TLanes s1 = default;
        TLanes s2 = default;
        TLanes s3 = default;
        TLanes s4 = default;
        TLanes s5 = default;
        TLanes s6 = default;
        TLanes s7 = default;
        for (int row = 0; row < count; row++, left += leftWidth, right += TLanes.Width)
        {
            TLanes x = TLanes.Load(right);
            s0 = s0.Add(left[0], x);
            s1 = s1.Add(left[1], x);
            s2 = s2.Add(left[2], x);
            s3 = s3.Add(left[3], x);
            if (leftWidth == Narrow)
                continue;
            s4 = s4.Add(left[4], x);
            s5 = s5.Add(left[5], x);
            s6 = s6.Add(left[6], x);
            s7 = s7.Add(left[7], x);
        }
        ReadOnlySpan<TLanes> sums = [s0, s1, s2, s3, s4, s5, s6, s7];
        for (int lane = 0; lane < leftWidth; lane++)
            sums[lane].Store(products + Wide * lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine<TLanes>(
        double* target,
        double keep,
        double* source,
        int sourceWidth,
        int count,
        double* weights
    )
        where TLanes : struct, IDoubleLanes<TLanes>
    {
        TLanes w0 = TLanes.Load(weights);
        TLanes w1 = TLanes.Load(weights + 8);
        TLanes w2 = TLanes.Load(weights + 16);
        TLanes w3 = TLanes.Load(weights + 24);
        TLanes w4 = TLanes.Load(weights + 32);
        TLanes w5 = TLanes.Load(weights + 40);
        TLanes w6 = TLanes.Load(weights + 48);
        TLanes w7 = TLanes.Load(weights + 56);
        for (int row = 0; row < count; row++, target += TLanes.Width, source += sourceWidth)
        {
            TLanes sum = (source[0] * w0).Add(source[1], w1).Add(source[2], w2).Add(source[3], w3);
            if (sourceWidth == Wide)
                sum += (source[4] * w4).Add(source[5], w5).Add(source[6], w6).Add(source[7], w7);

            // Reading a fresh page before writing it would fault twice.
            (keep == 0 ? sum : sum.Add(keep, TLanes.Load(target))).Store(target);
        }
    }
}
