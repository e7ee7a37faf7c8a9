using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Stekloff.Fem;

internal static class Spans
{
    /// <summary>target += factor × source, over the length of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double x = ref MemoryMarshal.GetReference(source);
        ref double y = ref MemoryMarshal.GetReference(target[..source.Length]);
        int i = 0;
        for (; i + Vector<double>.Count <= source.Length; i += Vector<double>.Count)
            (Vector.LoadUnsafe(ref y, (nuint)i) + factor * Vector.LoadUnsafe(ref x, (nuint)i)).StoreUnsafe(
                ref y,
                (nuint)i
            );
        for (; i < source.Length; i++)
            target[i] += factor * source[i];
    }

    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left);
        ref double y = ref MemoryMarshal.GetReference(right[..left.Length]);
        int i = 0;
        Vector<double> sums = default;
        for (; i + Vector<double>.Count <= left.Length; i += Vector<double>.Count)
            sums += Vector.LoadUnsafe(ref x, (nuint)i) * Vector.LoadUnsafe(ref y, (nuint)i);
        double sum = Vector.Sum(sums);
        for (; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>xᵀ M x for a square matrix, with room for M x.</summary>
    public static double Quadratic(double[] matrix, ReadOnlySpan<double> x, Span<double> work)
    {
        work.Clear();
        for (int k = 0; k < x.Length; k++)
            AddScaled(work, x[k], matrix.AsSpan(k * x.Length, x.Length));
        return Dot(x, work);
    }

    public static double Distance(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        double sum = 0;
        for (int i = 0; i < from.Length; i++)
            sum += (to[i] - from[i]) * (to[i] - from[i]);
        return Math.Sqrt(sum);
    }

    public static int[] Filled(int length, int value)
    {
        int[] values = GC.AllocateUninitializedArray<int>(length);
        values.AsSpan().Fill(value);
        return values;
    }

    /// <summary>The chosen rows of a table with <paramref name="width"/> entries a row.</summary>
    public static T[] Rows<T>(T[] table, int width, ReadOnlySpan<int> rows)
    {
        var chosen = new T[rows.Length * width];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int k = 0; k < width; k++)
                chosen[i * width + k] = table[rows[i] * width + k];
        }
        return chosen;
    }
}
