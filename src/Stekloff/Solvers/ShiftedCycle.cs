using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// One level of a multigrid cycle for A − σB. The level below corrects the smooth part of the error, and smoothers then
/// correct the rest, one after another. It takes over both.
/// </summary>
/// <param name="level">Its parent is the level below, unless that makes its own transfers from this space.</param>
internal sealed class ShiftedCycle(Level level, Operators forms, IPreconditioner below, ISmoother[] smoothers)
    : IPreconditioner
{
    private Form _negated = forms.A;

    public bool TryMoveTo(Complex shift)
    {
        _negated = forms.Shifted(shift).Times(-1);
        return below.TryMoveTo(shift);
    }

    public Block Apply(Block rightSides)
    {
        Block solutions = FromBelow(rightSides);
        foreach (ISmoother smoother in smoothers)
        {
            using Block residuals = _negated.Apply(solutions);
            residuals.Add(rightSides);
            smoother.Correct(residuals, solutions);
        }
        return solutions;
    }

    public void Dispose()
    {
        Array.ForEach(smoothers, smoother => smoother.Dispose());
        below.Dispose();
    }

    private Block FromBelow(Block rightSides)
    {
        if (level.Parent is null)
            return below.Apply(rightSides);
        using Block restricted = level.FromParent.Restrict(rightSides);
        using Block solutions = below.Apply(restricted);
        return level.FromParent.Prolong(solutions);
    }
}
