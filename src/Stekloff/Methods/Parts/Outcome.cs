using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>What a method found on its finest global space.</summary>
/// <param name="All">The wanted values of μ, and their close neighbours.</param>
/// <param name="Wanted">The places of the wanted ones among those, in order.</param>
/// <param name="Functions">Builds the eigenfunctions of all of them. Collective.</param>
/// <param name="Completeness">How it is known that no eigenvalue is missing.</param>
/// <param name="WarmStart">Gives what a neighbouring case could start from, while the run lives. Collective.</param>
internal sealed record Outcome(
    Space Space,
    Complex[] All,
    int[] Wanted,
    Func<Block> Functions,
    Completeness Completeness,
    Func<WarmStart> WarmStart
)
{
    public Complex[] Values => All.At(Wanted);

    /// <summary>For each wanted eigenvalue, where the method has any.</summary>
    public double[]? ErrorEstimates { get; init; }

    /// <summary>What the method chose for itself, in words.</summary>
    public string? Strategy { get; init; }

    /// <summary>Those that it corrected locally.</summary>
    public RegionReport[] Regions { get; init; } = [];

    /// <summary>Builds the same functions on a coarser space, which is enough for a picture. Collective.</summary>
    public Func<Block>? Sketches { get; init; }

    /// <summary>Builds only some of the functions, where all would take too much memory. Collective.</summary>
    public Func<int[], Block>? SomeFunctions { get; init; }

    /// <summary>Eigenpairs that have converged on the finest space.</summary>
    /// <param name="factors">See <see cref="Parts.WarmStart"/>.</param>
    public static Outcome Of(Followed pairs, double[]? factors = null) =>
        new(
            pairs.Space,
            pairs.Pairs.Values,
            pairs.Wanted,
            pairs.Pairs.Functions.Copy,
            pairs.Surroundings.Completeness,
            () => new WarmStart(pairs, factors)
        );

    /// <summary>What some coarse eigenpairs have become on a finer space.</summary>
    public static Outcome From(Followed coarse, Space space, Complex[] all, int[] wanted, Func<Block> functions) =>
        Of(coarse) with
        {
            Space = space,
            All = all,
            Wanted = wanted,
            Functions = functions,
        };
}

/// <summary>
/// The eigenpairs that a method would otherwise have to search for, on the space where it needs them.
/// </summary>
/// <param name="Factors">
/// For each wanted eigenvalue, its error over its indicator, where the method has learnt that.
/// </param>
internal sealed record WarmStart(Followed Pairs, double[]? Factors = null);

/// <summary>Where a local correction was made, by which ranks, and when.</summary>
internal sealed record RegionReport(
    double[] Centre,
    double HalfWidth,
    long Unknowns,
    int[] Ranks,
    double StartSeconds,
    double EndSeconds
);
