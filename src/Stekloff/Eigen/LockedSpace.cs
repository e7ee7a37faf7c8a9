using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>Traces that an iteration is to keep clear of. It does not own them.</summary>
/// <param name="RightSides">B times the traces.</param>
/// <param name="InverseGram">The inverse of their products with each other.</param>
/// <param name="IsHermitian">
/// Whether those products conjugate. Eigenfunctions of a complex symmetric pencil are orthogonal without that, so
/// removing some in that sense leaves the others as they are.
/// </param>
internal sealed record LockedSpace(Block Traces, Block RightSides, Dense InverseGram, bool IsHermitian)
{
    /// <summary>Collective.</summary>
    public static LockedSpace Of(Block traces, Block rightSides, bool isHermitian) =>
        new(traces, rightSides, rightSides.Dot(traces, isHermitian).Inverse(), isHermitian);

    /// <summary>Collective.</summary>
    public void RemoveFrom(Block traces) =>
        traces.Add(Traces, -1 * (InverseGram * RightSides.Dot(traces, IsHermitian)));
}
