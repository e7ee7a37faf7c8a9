namespace Stekloff.Eigen;

/// <summary>The wanted eigenpairs, with any neighbours that a finer mesh could mix or swap with them.</summary>
/// <param name="Selection">Counts from the first of these pairs.</param>
internal sealed record Spectrum(Eigenpairs Pairs, Selection Selection, Surroundings Surroundings) : IDisposable
{
    public int[] Wanted => Selection.Wanted(Pairs.Values);

    public Complex[] WantedValues => Pairs.Values.At(Wanted);

    public void Dispose() => Pairs.Dispose();
}

/// <summary>What is known of the eigenvalues that a <see cref="Spectrum"/> leaves out.</summary>
/// <param name="Others">Those that were found.</param>
/// <param name="Frontier">All the rest have keys past this, if completeness is established.</param>
internal sealed record Surroundings(Complex[] Others, double Frontier, Completeness Completeness)
{
    public static Surroundings OfBranches { get; } = new([], double.PositiveInfinity, Completeness.OfBranches);
}
