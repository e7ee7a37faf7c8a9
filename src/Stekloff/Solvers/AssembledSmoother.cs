using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>The <see cref="Smoother"/> of the low orders, for all the lanes of a block.</summary>
internal sealed unsafe class AssembledSmoother(Space space, Form definite, int strength) : ISmoother
{
    private readonly Smoother _smoother = new(space, definite, strength);
    private readonly NativeBuffer _work = new(3L * space.Nodes.Count * Panel.Wide * sizeof(float));

    public void Correct(Block residuals, Block functions)
    {
        foreach ((Panel from, Panel to) in residuals.Panels.Zip(functions.Panels))
        {
            if (from.Width == Panel.Wide)
                Correct<Doubles8, Floats8>(from.Data, to.Data);
            else
                Correct<Doubles4, Floats4>(from.Data, to.Data);
        }
    }

    public void Dispose()
    {
        _smoother.Dispose();
        _work.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Correct<TDoubles, TFloats>(double* residuals, double* functions)
        where TDoubles : struct, IDoubleLanes<TDoubles>
        where TFloats : struct, ILanes<TFloats, float>
    {
        long length = (long)space.Nodes.Free * TFloats.Width;
        float* rightSides = (float*)_work.Pointer;
        float* x = rightSides + length;
        float* spare = x + length;
        for (long at = 0; at < length; at += TFloats.Width)
            TDoubles.Load(residuals + at).Narrow(rightSides + at);
        _smoother.Smooth<TFloats>(rightSides, ref x, ref spare, fromZero: true);
        for (long at = 0; at < length; at += TFloats.Width)
            (TDoubles.Load(functions + at) + TDoubles.Widen(x + at)).Store(functions + at);
    }
}
