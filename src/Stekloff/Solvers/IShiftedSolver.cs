using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// Solves with A − σB on one space, for one shift σ at a time and for right-hand sides of the form B g. Every method is
/// collective.
/// </summary>
internal interface IShiftedSolver : IDisposable
{
    Space Space { get; }

    /// <summary>Those of the space, or of the coarser one whose pencil stands in for its own.</summary>
    long Unknowns { get; }

    /// <summary>
    /// Where right-hand sides and solutions live: the space itself, or a part of its nodes that holds all of B's.
    /// </summary>
    Space Reduced { get; }

    /// <summary>False if the matrix is singular there. The solver must then be moved again before it is used.</summary>
    bool TryMoveTo(Complex shift);

    /// <summary>Overwrites right-hand sides with their solutions.</summary>
    void Solve(Block rightSides);

    /// <summary>Of A − σB, or null where the solver cannot count them.</summary>
    long? NegativeEigenvalues();

    /// <summary>
    /// Functions that span the eigenfunctions nearest the shift, found from one start. Copies of a multiple eigenvalue
    /// may be missing. There are none if they did not converge, and the block is null if the user's options are why.
    /// </summary>
    Block? NearestEigenfunctions(int count, double tolerance, Block start);

    /// <summary>The reduced part of functions on the whole space, as a new block.</summary>
    Block Restrict(Block functions);

    /// <summary>Solutions completed to the whole space, as a new block.</summary>
    Block Extend(Block solutions);
}
