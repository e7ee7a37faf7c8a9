using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>Values of μ, with one function each.</summary>
internal sealed record Eigenpairs(Complex[] Values, Block Functions) : IDisposable
{
    public int Count => Values.Length;

    public Eigenpairs Pick(int[] chosen) => new(Values.At(chosen), Functions.Pick(chosen));

    public Eigenpairs Copy() => this with { Functions = Functions.Copy() };

    public static Eigenpairs Join(List<Eigenpairs> parts) =>
        new([.. parts.SelectMany(part => part.Values)], Block.Join(parts.ConvertAll(part => part.Functions)));

    /// <summary>
    /// A copy with unit norm in B, and the copies of a multiple eigenvalue orthogonal in it. Collective.
    /// </summary>
    /// <param name="copies">The relative distance within which eigenvalues count as copies.</param>
    public Eigenpairs Normalised(Pencil pencil, double copies = Tracker.ExactCopies)
    {
        using Block rightSides = pencil.Mass.Apply(Functions);
        Dense gram = Functions.Dot(rightSides, conjugate: true);
        return this with { Functions = Functions.Times(RayleighRitz.Normaliser(pencil, Values, gram, copies)) };
    }

    public void Dispose() => Functions.Dispose();
}
