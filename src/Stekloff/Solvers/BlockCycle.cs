using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>One V-cycle for a definite form, on all the lanes of a block. Every method is collective.</summary>
internal sealed unsafe class BlockCycle : IDisposable
{
    private readonly Level _top;
    private readonly Dictionary<Level, Smoother> _smoothers = [];
    private readonly Factorisation _bottom;
    private VCycle<Doubles8, Floats8>? _wide;
    private VCycle<Doubles4, Floats4>? _narrow;

    public BlockCycle(Job job, Level top, Form definite)
    {
        Level level = _top = top;
        for (; level.Parent is not null; level = level.Parent)
            _smoothers[level] = new Smoother(
                level.Space,
                definite,
                definite.Gradient == 0 ? 1 : (int)(level.Coarsening / 2 + 0.1)
            );
        _bottom = PetscAssembly.Factorise(job, level.Space, definite)
            ?? throw new UntrustedException("The coarse mesh gives a singular system. Use a finer one.");
    }

    /// <summary>The form on the top level.</summary>
    public CompactMatrix Matrix => _smoothers[_top].Matrix;

    /// <summary>Reads the owned rows of the right-hand sides, and leaves the result's other rows zero.</summary>
    public void Apply(Block rightSides, Block result)
    {
        foreach ((Panel from, Panel to) in rightSides.Panels.Zip(result.Panels))
        {
            if (from.Width == Panel.Wide)
                (_wide ??= new(_top, _smoothers.GetValueOrDefault, _bottom)).Apply(from.Data, to.Data);
            else
                (_narrow ??= new(_top, _smoothers.GetValueOrDefault, _bottom)).Apply(from.Data, to.Data);
        }
        result.ClearGhosts();
    }

    public void Dispose()
    {
        _wide?.Dispose();
        _narrow?.Dispose();
        foreach (Smoother smoother in _smoothers.Values)
            smoother.Dispose();
        _bottom.Dispose();
    }
}
