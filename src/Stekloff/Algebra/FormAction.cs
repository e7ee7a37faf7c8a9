using System.Runtime.CompilerServices;
using Stekloff.Fem.Forms;

namespace Stekloff.Algebra;

/// <summary>Applies a form cell by cell in full precision, so that no matrix need be stored for it.</summary>
internal static unsafe class FormAction
{
    /// <summary>The loads F x. On a real block, only the form's real part acts. Collective.</summary>
    public static Block Apply(this Form form, Block functions)
    {
        Block loads = functions.Blank();
        form.AddAction(functions, loads);
        loads.SumOverRanks();
        return loads;
    }

    /// <summary>Adds this rank's part of F x to loads that <see cref="Block.SumOverRanks"/> has yet to complete.</summary>
    public static void AddAction(this Form form, Block functions, Block loads) => functions.Space.Integrate(form, new Sink(functions, loads));

    /// <summary>xᵀ F x, where x need not vanish on fixed nodes. Collective.</summary>
    public static Dense Project(this Form form, Block functions)
    {
        using Block loads = functions.Blank();
        form.AddAction(functions, loads);
        return functions.Dot(loads, rows: functions.Rows);
    }

    private sealed class Sink(Block functions, Block loads) : ILocalMatrixSink
    {
        public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
        {
            fixed (int* first = nodes)
            fixed (double* re = real, im = functions.IsComplex ? imaginary : [])
            {
                for (int p = 0; p < loads.Panels.Length; p++)
                {
                    if (loads.Panels[p].Width == Panel.Wide)
                        Multiply<Doubles8>(size, first, nodes.Length, re, im, functions.Panels[p].Data, loads.Panels[p].Data);
                    else
                        Multiply<Doubles4>(size, first, nodes.Length, re, im, functions.Panels[p].Data, loads.Panels[p].Data);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Multiply<TLanes>(int size, int* nodes, int count, double* re, double* im, double* x, double* y)
            where TLanes : struct, IDoubleLanes<TLanes>
        {
            for (int* end = nodes + count; nodes < end; nodes += size)
            {
                for (int i = 0; i < size; i++, re += size)
                {
                    TLanes sum = default;
                    for (int j = 0; j < size; j++)
                        sum = sum.Add(re[j], TLanes.Load(x + (long)nodes[j] * TLanes.Width));
                    if (im != null)
                    {
                        TLanes turned = default;
                        for (int j = 0; j < size; j++)
                            turned = turned.Add(im[j], TLanes.Load(x + (long)nodes[j] * TLanes.Width));
                        sum += turned.TimesI();
                        im += size;
                    }
                    double* target = y + (long)nodes[i] * TLanes.Width;
                    (sum + TLanes.Load(target)).Store(target);
                }
            }
        }
    }
}
