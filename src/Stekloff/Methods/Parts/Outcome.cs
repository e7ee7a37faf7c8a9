using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>What a method found on its finest global space.</summary>
/// <param name="All">The wanted values of μ, and their close neighbours.</param>
/// <param name="Wanted">The places of the wanted ones among those, in order.</param>
/// <param name="Functions">Builds the eigenfunctions of all of them. Collective.</param>
internal sealed record Outcome(
    Space Space,
    Complex[] All,
    int[] Wanted,
    Func<Block> Functions,
    double[]? ErrorEstimates = null
)
{
    public Outcome(Followed followed, double[]? errorEstimates = null)
        : this(followed.Space, followed.Pairs.Values, followed.Wanted, followed.Pairs.Functions.Copy, errorEstimates) =>
        Followed = followed;

    public Complex[] Values => All.At(Wanted);

    /// <summary>The pairs themselves, where the method has converged them on that space.</summary>
    public Followed? Followed { get; }

    /// <summary>Builds the same functions on a coarser space, which is enough for a picture. Collective.</summary>
    public Func<Block>? Sketches { get; init; }

    /// <summary>Builds only some of the functions, where all would take too much memory. Collective.</summary>
    public Func<int[], Block>? SomeFunctions { get; init; }
}
