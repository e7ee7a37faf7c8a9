using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>A form on fewer unknowns than its space has, among which are all that B acts on.</summary>
internal interface IReduction : IDisposable
{
    Skeleton Skeleton { get; }

    /// <summary>Of the form on the skeleton. The caller disposes it.</summary>
    PetscMatrix? Matrix { get; }

    /// <summary>Solutions on the skeleton, completed to the whole space.</summary>
    Block Extend(Block solutions);
}
