using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>Solves roughly with A − σB on one space, for one shift σ at a time. Every method is collective.</summary>
internal interface IPreconditioner : IDisposable
{
    /// <summary>Whether a move costs as much as dozens of applications.</summary>
    bool IsDearToMove => false;

    /// <summary>False if a matrix is singular there. It must then be moved again before it is used.</summary>
    bool TryMoveTo(Complex shift);

    /// <summary>The rough solutions, as a new block.</summary>
    Block Apply(Block rightSides);
}
