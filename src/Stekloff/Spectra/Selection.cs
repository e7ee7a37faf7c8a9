using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Which eigenvalues are wanted: <paramref name="Count"/> of them, after the first <paramref name="Skip"/> in order.</summary>
/// <param name="Target">As a value of μ; the order is then by distance from it.</param>
internal sealed record Selection(Problem Problem, int Skip, int Count, Complex? Target)
{
    /// <summary>Whether eigenpairs keep the order that they come in, as the branches of a sweep do. Those cannot be searched for.</summary>
    public bool KeepsColumns { get; init; }

    public int Needed => Skip + Count;

    public bool ByAbsorption => Target is null && Problem.OrdersByAbsorption;

    public bool ByRealPart => Target is null && !Problem.OrdersByAbsorption;

    /// <summary>Eigenvalues come in ascending order of this.</summary>
    public double Key(Complex value) =>
        Target is Complex target ? (value - target).Magnitude
        : ByAbsorption ? value.Imaginary
        : value.Real;

    /// <summary>The size against which differences in <see cref="Key"/> are judged near a value.</summary>
    public double KeyScale(Complex value) => ByAbsorption ? Math.Abs(value.Imaginary) : Problem.Scale(value);

    /// <summary>
    /// Whether a skipped eigenvalue is so large that refinement may take it through its pole to the end of the order. The
    /// pole is about 2 / |μ| away, in relative terms, and moves about as far as the eigenvalues that were followed.
    /// </summary>
    public bool MayPassPole(Complex skipped, double relativeTravel) =>
        ByRealPart && !KeepsColumns && -skipped.Real * relativeTravel > 2 * Problem.Unit;

    /// <summary>The numbers of the values, in order.</summary>
    public int[] Order(IReadOnlyList<Complex> values) => Sorting.By(values.Count, i => KeepsColumns ? i : Key(values[i]));

    /// <summary>The numbers of the wanted values, in order.</summary>
    public int[] Wanted(IReadOnlyList<Complex> values) => Order(values)[Skip..Needed];
}
