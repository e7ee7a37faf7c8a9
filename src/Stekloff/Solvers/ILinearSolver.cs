using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>Solves with one form on one space, to rounding.</summary>
internal interface ILinearSolver : IDisposable
{
    /// <summary>Overwrites right-hand sides with their solutions. Collective.</summary>
    void Solve(Block rightSides);
}
