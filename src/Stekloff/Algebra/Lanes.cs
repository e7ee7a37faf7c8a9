using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Stekloff.Algebra;

/// <summary>
/// One row of a panel in a register, so that one pass over a real matrix serves all right-hand sides.
/// </summary>
internal unsafe interface ILanes<TSelf, T>
    where TSelf : struct, ILanes<TSelf, T>
    where T : unmanaged
{
    static abstract int Width { get; }

    static abstract TSelf Load(T* row);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(T factor, TSelf lanes);

    /// <summary>this + factor × lanes.</summary>
    TSelf Add(T factor, TSelf lanes);

    void Store(T* row);
}

/// <summary>Lanes in full precision, which may be read as real and imaginary parts in turn.</summary>
internal unsafe interface IDoubleLanes<TSelf> : ILanes<TSelf, double>
    where TSelf : struct, IDoubleLanes<TSelf>
{
    static abstract TSelf Widen(float* row);

    void Narrow(float* row);

    TSelf TimesI();
}

internal readonly unsafe struct Doubles8(Vector512<double> value) : IDoubleLanes<Doubles8>
{
    private readonly Vector512<double> _value = value;

    public static int Width => 8;

    public static Doubles8 Load(double* row) => new(Vector512.Load(row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles8 Widen(float* row) => new(Vector512.WidenLower(Vector256.Load(row).ToVector512Unsafe()));

    public static Doubles8 operator +(Doubles8 left, Doubles8 right) => new(left._value + right._value);

    public static Doubles8 operator -(Doubles8 left, Doubles8 right) => new(left._value - right._value);

    public static Doubles8 operator *(double factor, Doubles8 lanes) => new(factor * lanes._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles8 Add(double factor, Doubles8 lanes) =>
        new(Vector512.MultiplyAddEstimate(Vector512.Create(factor), lanes._value, _value));

    public void Store(double* row) => _value.Store(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Narrow(float* row) => Vector512.Narrow(_value, _value).GetLower().Store(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles8 TimesI() =>
        new(
            Vector512.Shuffle(_value, Vector512.Create(1, 0, 3, 2, 5, 4, 7, 6))
                * Vector512.Create(-1.0, 1, -1, 1, -1, 1, -1, 1)
        );
}

internal readonly unsafe struct Doubles4(Vector256<double> value) : IDoubleLanes<Doubles4>
{
    private readonly Vector256<double> _value = value;

    public static int Width => 4;

    public static Doubles4 Load(double* row) => new(Vector256.Load(row));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Doubles4 Widen(float* row) => new(Vector256.WidenLower(Vector128.Load(row).ToVector256Unsafe()));

    public static Doubles4 operator +(Doubles4 left, Doubles4 right) => new(left._value + right._value);

    public static Doubles4 operator -(Doubles4 left, Doubles4 right) => new(left._value - right._value);

    public static Doubles4 operator *(double factor, Doubles4 lanes) => new(factor * lanes._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles4 Add(double factor, Doubles4 lanes) =>
        new(Vector256.MultiplyAddEstimate(Vector256.Create(factor), lanes._value, _value));

    public void Store(double* row) => _value.Store(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Narrow(float* row) => Vector256.Narrow(_value, _value).GetLower().Store(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Doubles4 TimesI() =>
        new(Vector256.Shuffle(_value, Vector256.Create(1, 0, 3, 2)) * Vector256.Create(-1.0, 1, -1, 1));
}

internal readonly unsafe struct Floats8(Vector256<float> value) : ILanes<Floats8, float>
{
    private readonly Vector256<float> _value = value;

    public static int Width => 8;

    public static Floats8 Load(float* row) => new(Vector256.Load(row));

    public static Floats8 operator +(Floats8 left, Floats8 right) => new(left._value + right._value);

    public static Floats8 operator -(Floats8 left, Floats8 right) => new(left._value - right._value);

    public static Floats8 operator *(float factor, Floats8 lanes) => new(factor * lanes._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats8 Add(float factor, Floats8 lanes) =>
        new(Vector256.MultiplyAddEstimate(Vector256.Create(factor), lanes._value, _value));

    public void Store(float* row) => _value.Store(row);
}

internal readonly unsafe struct Floats4(Vector128<float> value) : ILanes<Floats4, float>
{
    private readonly Vector128<float> _value = value;

    public static int Width => 4;

    public static Floats4 Load(float* row) => new(Vector128.Load(row));

    public static Floats4 operator +(Floats4 left, Floats4 right) => new(left._value + right._value);

    public static Floats4 operator -(Floats4 left, Floats4 right) => new(left._value - right._value);

    public static Floats4 operator *(float factor, Floats4 lanes) => new(factor * lanes._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Floats4 Add(float factor, Floats4 lanes) =>
        new(Vector128.MultiplyAddEstimate(Vector128.Create(factor), lanes._value, _value));

    public void Store(float* row) => _value.Store(row);
}

internal static unsafe class Lanes
{
    /// <summary>A weighted sum of consecutive rows. Two running sums hide the latency of the additions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Combination<TLanes>(double* weights, double* rows, int count)
        where TLanes : struct, IDoubleLanes<TLanes>
    {
        TLanes even = default;
        TLanes odd = count % 2 == 0 ? default : weights[count - 1] * TLanes.Load(rows + (count - 1) * TLanes.Width);
        for (int k = 0; k + 1 < count; k += 2)
        {
            even = even.Add(weights[k], TLanes.Load(rows + k * TLanes.Width));
            odd = odd.Add(weights[k + 1], TLanes.Load(rows + (k + 1) * TLanes.Width));
        }
        return even + odd;
    }
}
