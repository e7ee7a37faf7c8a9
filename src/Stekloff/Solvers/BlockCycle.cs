using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>One V-cycle for a definite form, on all the lanes of a block. Every method is collective.</summary>
internal sealed unsafe class BlockCycle(Level top, Dictionary<Level, Smoother> smoothers, ILinearSolver bottom)
    : IDisposable
{
    private VCycle<Doubles8, Floats8>? _wide;
    private VCycle<Doubles4, Floats4>? _narrow;

    /// <summary>The form on the top level.</summary>
    public CompactMatrix Matrix => smoothers[top].Matrix;

    /// <summary>Assembles the form on every level, and factorises it on the lowest.</summary>
    public static BlockCycle Build(Job job, Level top, Form definite)
    {
        var smoothers = new Dictionary<Level, Smoother>();
        Level level = top;
        for (; level.Parent is not null; level = level.Parent)
        {
            // A mass matrix is well conditioned however far apart the levels are.
            int strength = definite.HasDerivatives ? (int)Math.Round(level.Coarsening) / 2 : 1;
            smoothers[level] = new Smoother(level.Space, definite, strength);
        }
        ILinearSolver bottom = FactorisedForm.Of(job, level.Space, definite)
            ?? throw new UntrustedException("The coarse mesh gives a singular system. Use a finer one.");
        return new BlockCycle(top, smoothers, bottom);
    }

    /// <summary>Reads the owned rows of the right-hand sides, and leaves the result's other rows zero.</summary>
    public void Apply(Block rightSides, Block result)
    {
        foreach ((Panel from, Panel to) in rightSides.Panels.Zip(result.Panels))
        {
            if (from.Width == Panel.Wide)
                (_wide ??= new(top, smoothers.GetValueOrDefault, bottom)).Apply(from.Data, to.Data);
            else
                (_narrow ??= new(top, smoothers.GetValueOrDefault, bottom)).Apply(from.Data, to.Data);
        }
        result.ClearGhosts();
    }

    public void Dispose()
    {
        _wide?.Dispose();
        _narrow?.Dispose();
        foreach (Smoother smoother in smoothers.Values)
            smoother.Dispose();
        bottom.Dispose();
    }
}
