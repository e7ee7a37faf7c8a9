using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.Problems;

/// <summary>
/// Solves (A − μB) u = B u₀ on a fine mesh for coarse eigenpairs (μ, u₀), in time and memory proportional to the
/// unknowns.
/// </summary>
internal interface IShiftedIteration
{
    /// <summary>Whether it applies, and beats a factorisation.</summary>
    /// <param name="ratio">Fine edges for each coarse one.</param>
    bool Pays(int dimension, double unknowns, int ratio);

    double Bytes(MemoryModel model, double cells, int order);

    /// <summary>Null if it fails. Collective.</summary>
    /// <param name="mostCoarseError">
    /// The <see cref="IteratedPairs.CoarseError"/> above which to give up at once.
    /// </param>
    IteratedPairs? Solve(Job job, Eigenpairs coarse, int ratio, double mostCoarseError);
}

/// <summary>The Ritz pairs of the solutions, in the order of the coarse pairs.</summary>
/// <param name="Combinations">Of the solutions, one for each value.</param>
/// <param name="Functions">Builds those combinations. Collective.</param>
/// <param name="CoarseError">The largest energy of a coarse function's residual, over its eigenvalue.</param>
/// <param name="Storage">What the functions are built from.</param>
internal sealed record IteratedPairs(
    Space Space,
    Complex[] Values,
    Dense Combinations,
    Func<Block> Functions,
    int Iterations,
    double CoarseError,
    IDisposable Storage
);
