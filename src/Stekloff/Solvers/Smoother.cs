using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// Chebyshev smoothing for a definite form, in single precision. Scaling each row by the sum of its magnitudes bounds
/// the spectrum by one on any mesh, with no eigenvalue to estimate.
/// </summary>
internal sealed unsafe class Smoother : IDisposable
{
    /// <summary>Chebyshev polynomials of degree d damp well down to about 1/d² of the spectrum.</summary>
    private const double LowestTimesSquaredDegree = 0.9;

    private readonly Space _space;
    private readonly NativeBuffer _scales;
    private readonly NativeBuffer _sharedSums;

    /// <summary>Collective.</summary>
    /// <param name="strength">More than 1 where the next level is over three times coarser.</param>
    public Smoother(Space space, Form definite, int strength = 1)
    {
        _space = space;
        Matrix = new CompactMatrix(space, new Sparsity(space), definite);
        _scales = new NativeBuffer((long)space.Nodes.Free * sizeof(float));
        _sharedSums = new NativeBuffer((long)(space.Nodes.Free - space.Nodes.SharedStart) * Panel.Wide * sizeof(float));

        int[] offsets = Matrix.Sparsity.Offsets;
        float* scales = (float*)_scales.Pointer;
        float* values = Matrix.Values;
        for (int row = 0; row < space.Nodes.Free; row++)
        {
            float sum = 0;
            for (int k = offsets[row]; k < offsets[row + 1]; k++)
                sum += Math.Abs(values[k]);
            scales[row] = sum;
        }
        space.Halo.Sum(scales, 1);
        for (int row = 0; row < space.Nodes.Free; row++)
            scales[row] = 1 / scales[row];

        // The part of the spectrum that the coarse level misses widens with the order, the dimension and the
        // coarsening.
        Degree = space.Element.Order * space.Element.Dimension * strength;
        Lowest = LowestTimesSquaredDegree / (Degree * Degree);
    }

    public CompactMatrix Matrix { get; }

    /// <summary>Steps in one smoothing, each a pass over the matrix.</summary>
    public int Degree { get; }

    /// <summary>The smoother damps the spectrum from here to one.</summary>
    private double Lowest { get; }

    /// <summary>
    /// Improves x, or starts it from zero. The result may end in either array, and the two are swapped to suit.
    /// </summary>
    public void Smooth<TLanes>(float* rightSides, ref float* x, ref float* spare, bool fromZero)
        where TLanes : struct, ILanes<TLanes, float>
    {
        double centre = (1 + Lowest) / 2;
        double radius = (1 - Lowest) / 2;
        double ratio = radius / centre;
        for (int step = 0; step < Degree; step++)
        {
            double next = step == 0 ? ratio : 1 / (2 * centre / radius - ratio);
            double momentum = step == 0 ? 0 : next * ratio;
            double weight = step == 0 ? 1 / centre : 2 * next / radius;
            ratio = next;
            if (step == 0 && fromZero)
            {
                Start<TLanes>(rightSides, x, (float)weight);
                continue;
            }
            bool hasPrevious = step > (fromZero ? 1 : 0);
            Step<TLanes>(
                new Update(
                    rightSides,
                    x,
                    spare,
                    (float)(1 + momentum),
                    hasPrevious ? (float)-momentum : 0,
                    (float)weight
                )
            );
            float* newest = spare;
            spare = x;
            x = newest;
        }
    }

    /// <summary>This rank's share of b − A x: the shares add up to the residual.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residual<TLanes>(float* rightSides, float* x, float* residual)
        where TLanes : struct, ILanes<TLanes, float>
    {
        float* values = Matrix.Values;
        long owned = _space.Nodes.Owned;
        long free = _space.Nodes.Free;
        fixed (
            int* offsets = Matrix.Sparsity.Offsets,
                columns = Matrix.Sparsity.Columns
        )
        {
            for (long row = 0; row < free; row++)
            {
                TLanes load = row < owned ? TLanes.Load(rightSides + row * TLanes.Width) : default;
                (load - Product<TLanes>(offsets, columns, values, x, row)).Store(residual + row * TLanes.Width);
            }
        }
    }

    public void Dispose()
    {
        Matrix.Dispose();
        _scales.Dispose();
        _sharedSums.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Product<TLanes>(int* offsets, int* columns, float* values, float* x, long row)
        where TLanes : struct, ILanes<TLanes, float>
    {
        // Two sums halve the chain of dependent additions. The row's first entry is its diagonal.
        long k = offsets[row];
        long end = offsets[row + 1];
        TLanes even = values[k] * TLanes.Load(x + row * TLanes.Width);
        TLanes odd = default;
        for (k++; k + 1 < end; k += 2)
        {
            Cache.Fetch(x + (long)columns[k + Sparsity.Lookahead] * TLanes.Width);
            Cache.Fetch(x + (long)columns[k + Sparsity.Lookahead + 1] * TLanes.Width);
            even = even.Add(values[k], TLanes.Load(x + (long)columns[k] * TLanes.Width));
            odd = odd.Add(values[k + 1], TLanes.Load(x + (long)columns[k + 1] * TLanes.Width));
        }
        if (k < end)
            odd = odd.Add(values[k], TLanes.Load(x + (long)columns[k] * TLanes.Width));
        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start<TLanes>(float* rightSides, float* x, float weight)
        where TLanes : struct, ILanes<TLanes, float>
    {
        float* scales = (float*)_scales.Pointer;
        for (long row = 0, free = _space.Nodes.Free; row < free; row++)
            (weight * scales[row] * TLanes.Load(rightSides + row * TLanes.Width)).Store(x + row * TLanes.Width);
    }

    /// <summary>Shared rows go first, so that their exchange overlaps the work on all the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step<TLanes>(Update update)
        where TLanes : struct, ILanes<TLanes, float>
    {
        long shared = _space.Nodes.SharedStart;
        long free = _space.Nodes.Free;
        float* values = Matrix.Values;
        float* scales = (float*)_scales.Pointer;
        float* sums = (float*)_sharedSums.Pointer - shared * TLanes.Width;
        fixed (
            int* offsets = Matrix.Sparsity.Offsets,
                columns = Matrix.Sparsity.Columns
        )
        {
            for (long row = shared; row < free; row++)
                Product<TLanes>(offsets, columns, values, update.X, row).Store(sums + row * TLanes.Width);
            PendingExchange exchange = _space.Halo.Begin(sums, TLanes.Width);
            for (long row = 0; row < shared; row++)
                update.Apply(row, scales[row], Product<TLanes>(offsets, columns, values, update.X, row));
            _space.Halo.End(exchange, sums, TLanes.Width);
            for (long row = shared; row < free; row++)
                update.Apply(row, scales[row], TLanes.Load(sums + row * TLanes.Width));
        }
    }

    /// <summary>The three-term recurrence, writing the new iterate over the one before x.</summary>
    private readonly struct Update(
        float* rightSides,
        float* x,
        float* other,
        float current,
        float previous,
        float weight
    )
    {
        public float* X => x;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply<TLanes>(long row, float scale, TLanes product)
            where TLanes : struct, ILanes<TLanes, float>
        {
            long at = row * TLanes.Width;
            TLanes next = (current * TLanes.Load(x + at)).Add(weight * scale, TLanes.Load(rightSides + at) - product);
            (previous == 0 ? next : next.Add(previous, TLanes.Load(other + at))).Store(other + at);
        }
    }
}
