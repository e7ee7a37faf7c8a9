using Stekloff.Algebra;
using Stekloff.Eigen;

namespace Stekloff.Methods.Parts;

/// <summary>Picks, among all the Ritz pairs of a projected pencil, those that continue some old functions.</summary>
internal static class RitzSuccessors
{
    /// <summary>
    /// A vector whose squared norm in B is below this share of B's entries belongs to an infinite eigenvalue.
    /// </summary>
    private const double LeastMass = 1e-14;

    /// <summary>
    /// For each old function the new one most like it, normalised, whatever their positions in the spectrum.
    /// </summary>
    /// <param name="b">The projected B.</param>
    /// <param name="old">The old functions' coordinates.</param>
    /// <returns>With their overlaps, as <see cref="BorderedPairs"/> describes them.</returns>
    public static (Complex[] Values, Dense Vectors, Dense Overlaps) Pick(
        Pencil pencil,
        Complex[] values,
        Dense vectors,
        Dense b,
        Dense old
    )
    {
        int count = old.Columns;
        Dense masses = b * vectors;
        Dense oldGram = old.Adjoint() * b * old;
        Dense products = old.Adjoint() * masses;
        Dense inSpan = oldGram.ScaledOrthonormaliser(Dense.RoundingOnly).Adjoint() * products;
        double Norm(int j)
        {
            double square = 0;
            for (int i = 0; i < vectors.Rows; i++)
                square += (Complex.Conjugate(vectors[i, j]) * masses[i, j]).Real;
            bool isFinite = square > LeastMass * b[0, 0].Real && Complex.IsFinite(values[j]);
            return isFinite ? Math.Sqrt(square) : double.PositiveInfinity;
        }
        double[] norms = Arrays.Of(values.Length, Norm);
        double ShareInSpan(int j) => inSpan.ColumnNorm(j) / norms[j];

        int[] candidates = Indices.SortedBy(values.Length, j => -ShareInSpan(j))[..count];
        double Likeness(int i, int k) =>
            products[i, candidates[k]].Magnitude / norms[candidates[k]] / Math.Sqrt(oldGram[i, i].Real);
        int[] chosen = candidates.At(Tracker.Successors(count, Likeness));

        Dense picked = vectors.PickColumns(chosen);
        picked *= RayleighRitz.Normaliser(pencil, values.At(chosen), picked.Adjoint() * b * picked);
        Dense mixing = old.Transposed() * b * picked;
        return (
            values.At(chosen),
            picked,
            Dense.Of(count, count, (i, j) => i == j ? ShareInSpan(chosen[j]) : mixing[i, j].Magnitude)
        );
    }
}
