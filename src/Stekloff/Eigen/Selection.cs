namespace Stekloff.Eigen;

/// <summary>
/// Which eigenvalues are wanted: <paramref name="Count"/> of them, after the first <paramref name="Skip"/>.
/// </summary>
/// <param name="Target">As a value of μ; the order is then by distance from it.</param>
internal sealed record Selection(Pencil Pencil, int Skip, int Count, Complex? Target)
{
    /// <summary>
    /// A limit on the neighbours where each costs a fine solve. It holds the largest clusters of a ball's first modes.
    /// </summary>
    public const int FewNeighbours = 12;

    /// <summary>
    /// Most neighbours this near are companions in any case. They outlast the few percent by which a first space
    /// overstates absorptions, which spares a search on a large one.
    /// </summary>
    private const double MarginWithCompanions = 0.3;

    /// <summary>An imaginary part below this share of its eigenvalue is rounding, and cannot set the order.</summary>
    private const double LeastAbsorption = 1e-13;

    /// <summary>Makes a key positive, and too small to count beside any absorption.</summary>
    private const double Tiny = 1e-100;

    /// <summary>
    /// Whether eigenpairs keep the order that they come in, as the branches of a sweep do. Those cannot be searched
    /// for.
    /// </summary>
    public bool KeepsColumns { get; init; }

    /// <summary>
    /// Eigenvalues this little behind the wanted ones, relatively, are their neighbours and come with them.
    /// </summary>
    public double Margin { get; init; } = 0.05;

    /// <summary>
    /// How far behind the wanted ones, relatively, all eigenvalues must be known where absorption sets the order. Other
    /// orders give the whole gap to the next eigenvalue at no cost.
    /// </summary>
    public double Depth { get; init; } = 0.08;

    /// <summary>Strong reaction crowds the eigenvalues, and the margin can then hold dozens.</summary>
    public int MostNeighbours { get; init; } = 1000;

    /// <summary>Whether the <see cref="Companions"/> of the wanted eigenvalues come with them too.</summary>
    public bool HasCompanions { get; private init; }

    public int Needed => Skip + Count;

    public bool ByAbsorption => Target is null && Pencil.OrdersByAbsorption;

    public bool ByRealPart => Target is null && !Pencil.OrdersByAbsorption;

    /// <summary>The same for pairs that an iteration may have to converge on a large space.</summary>
    /// <param name="leastMargin">See <see cref="Margin"/>.</param>
    public Selection ToFollow(double leastMargin = 0)
    {
        bool hasCompanions = ByAbsorption && Pencil.IsStronglyIndefinite;
        return this with
        {
            Margin = Math.Max(Math.Max(Margin, leastMargin), hasCompanions ? MarginWithCompanions : 0),
            MostNeighbours = FewNeighbours,
            HasCompanions = hasCompanions,
        };
    }

    public bool Absorbs(Complex value) => -value.Imaginary > LeastAbsorption * Pencil.Scale(value);

    /// <summary>Eigenvalues come in ascending order of this.</summary>
    public double Key(Complex value)
    {
        if (Target is Complex target)
            return (value - target).Magnitude;
        if (!ByAbsorption)
            return value.Real;

        // Those that do not absorb come last, in the order that a real index would give them.
        return Absorbs(value) ? value.Imaginary : Tiny * (2 + value.Real / Pencil.Scale(value));
    }

    /// <summary>The size against which differences in <see cref="Key"/> are judged near a value.</summary>
    public double KeyScale(Complex value) => ByAbsorption ? Math.Abs(Key(value)) : Pencil.Scale(value);

    /// <summary>The numbers of the values, in order.</summary>
    public int[] Order(Complex[] values) => Indices.SortedBy(values.Length, i => KeepsColumns ? i : Key(values[i]));

    /// <summary>The numbers of the wanted values, in order.</summary>
    public int[] Wanted(Complex[] values) => Order(values)[Skip..Needed];
}
