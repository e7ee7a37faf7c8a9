using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Stekloff.Algebra;
using Stekloff.Distribution;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>A multigrid V-cycle on one panel in single precision, with an exact solve on the bottom level.</summary>
internal sealed unsafe class VCycle<TDoubles, TFloats> : IDisposable
    where TDoubles : struct, IDoubleLanes<TDoubles>
    where TFloats : struct, ILanes<TFloats, float>
{
    private readonly Level _level;
    private readonly Smoother? _smoother;
    private readonly ILinearSolver _bottom;
    private readonly VCycle<TDoubles, TFloats>? _coarser;
    private readonly NativeBuffer _memory;
    private readonly long _length;
    private float* _rightSides;
    private float* _x;
    private float* _spare;

    /// <param name="smootherOf">Null on the bottom level.</param>
    public VCycle(Level level, Func<Level, Smoother?> smootherOf, ILinearSolver bottom)
    {
        _level = level;
        _smoother = smootherOf(level);
        _bottom = bottom;
        _coarser = _smoother is null ? null : new VCycle<TDoubles, TFloats>(level.Parent!, smootherOf, bottom);
        _length = (long)level.Space.Nodes.Count * TFloats.Width;
        _memory = new NativeBuffer(3 * _length * sizeof(float));
        UseMemory((float*)_memory.Pointer + _length);
    }

    private Numbering Nodes => _level.Space.Nodes;

    /// <summary>Reads the owned rows of the right-hand sides, and writes those of the result. Collective.</summary>
    public void Apply(double* rightSides, double* result)
    {
        // Until the end, the result's memory serves as two of the three work arrays.
        UseMemory((float*)result);
        Narrow(rightSides, _rightSides, Nodes.Owned);
        NativeMemory.Clear(
            _rightSides + (long)Nodes.Owned * TFloats.Width,
            (nuint)((long)(Nodes.Free - Nodes.Owned) * TFloats.Width * sizeof(float))
        );
        Cycle();
        Widen(_x, result, Nodes.Owned);
    }

    public void Dispose()
    {
        _coarser?.Dispose();
        _memory.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Narrow(double* from, float* to, long rows)
    {
        for (long at = 0; at < rows * TFloats.Width; at += TFloats.Width)
            TDoubles.Load(from + at).Narrow(to + at);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(float* from, double* to, long rows)
    {
        for (long at = 0; at < rows * TFloats.Width; at += TFloats.Width)
            TDoubles.Widen(from + at).Store(to + at);
    }

    /// <summary>
    /// A cycle swaps x and the spare array an odd number of times, so x ends in this level's own memory.
    /// </summary>
    private void UseMemory(float* twoArrays)
    {
        _rightSides = twoArrays;
        _x = twoArrays + _length;
        _spare = (float*)_memory.Pointer;
    }

    /// <summary>Starts from this rank's share of the right-hand sides.</summary>
    private void Cycle()
    {
        _level.Space.Halo.Sum(_rightSides, TFloats.Width);
        if (_smoother is null || _coarser is null)
        {
            using var block = new Block(_level.Space, TFloats.Width, false);
            Widen(_rightSides, block.Panels[0].Data, Nodes.Free);
            _bottom.Solve(block);
            Narrow(block.Panels[0].Data, _x, Nodes.Free);
            return;
        }

        _smoother.Smooth<TFloats>(_rightSides, ref _x, ref _spare, fromZero: true);
        _smoother.Residual<TFloats>(_rightSides, _x, _spare);
        NativeMemory.Clear(_coarser._rightSides, (nuint)((long)_coarser.Nodes.Count * TFloats.Width * sizeof(float)));
        _level.FromParent.AddRestricted<TFloats, float>(_spare, _coarser._rightSides, Nodes.Free);
        _coarser.Cycle();
        _level.FromParent.AddProlonged<TFloats, float>(_coarser._x, _x, Nodes.Free);
        _smoother.Smooth<TFloats>(_rightSides, ref _x, ref _spare, fromZero: false);
    }
}
