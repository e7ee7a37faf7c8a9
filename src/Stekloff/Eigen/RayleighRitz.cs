using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>Eigenpairs of a pencil projected on a few functions.</summary>
internal static class RayleighRitz
{
    /// <summary>
    /// Functions are projected about this many at a time, since the work grows with the square of that.
    /// </summary>
    private const int BatchSize = 64;

    /// <summary>Functions nearer to dependence would cost their Ritz values more digits than they could gain.</summary>
    private const double LeastIndependence = 1e-10;

    /// <summary>Coarse eigenvalues this near, relatively, are copies whatever their errors.</summary>
    private const double AlwaysMixed = 1e-8;

    /// <summary>
    /// The normalised Ritz pairs of some functions, or null if those depend on each other. Collective.
    /// </summary>
    public static Eigenpairs? Of(Pencil pencil, Block functions)
    {
        using Block rightSides = pencil.Mass.Apply(functions);
        Dense gram = functions.Dot(rightSides, conjugate: true);
        Dense basis = gram.ScaledOrthonormaliser(LeastIndependence);
        if (basis.Columns < functions.Columns)
            return null;
        (Complex[] values, Dense vectors) = Solve(
            basis.Transposed() * functions.Space.ProjectPrecisely(pencil.Operator, functions) * basis,
            basis.Transposed() * (functions.IsComplex ? functions.Dot(rightSides) : gram) * basis
        );
        vectors = basis * vectors;
        return new Eigenpairs(
            values,
            functions.Times(vectors * Normaliser(pencil, values, vectors.Adjoint() * gram * vectors))
        );
    }

    /// <summary>Converged pairs, normalised, with all the digits that their functions hold. Collective.</summary>
    /// <param name="build">Gives the functions of some of the values, in a new block.</param>
    public static Eigenpairs Polish(Pencil pencil, Space space, Complex[] values, Func<int[], Block> build)
    {
        var polished = new Eigenpairs(new Complex[values.Length], new Block(space, values.Length, pencil.IsComplex));
        foreach (int[] batch in Batches(pencil, values))
        {
            using var rough = new Eigenpairs(values.At(batch), build(batch));
            using Eigenpairs ritz = Of(pencil, rough.Functions) ?? rough.Normalised(pencil);
            int[] places = Assignment.Cheapest(batch.Length, batch.Length, (i, j) =>
                (ritz.Values[i] - rough.Values[j]).Magnitude
            );
            polished.Functions.Paste(ritz.Functions, Indices.UpTo(batch.Length), k => batch[places[k]]);
            for (int k = 0; k < batch.Length; k++)
                polished.Values[batch[places[k]]] = ritz.Values[k];
        }
        return polished;
    }

    /// <summary>Splits the numbers of some values into batches, keeping copies together.</summary>
    public static List<int[]> Batches(Pencil pencil, Complex[] values)
    {
        List<int[]> batches =
        [
            [],
        ];
        foreach (List<int> copies in Tracker.Groups(Tracker.Copies, pencil, values))
        {
            if (batches[^1].Length >= BatchSize)
                batches.Add([]);
            batches[^1] = [.. batches[^1], .. copies];
        }
        return batches;
    }

    /// <summary>
    /// Rayleigh quotients, or a small Rayleigh–Ritz problem where the coarse eigenvalues were nearer than their errors.
    /// </summary>
    public static (Complex[] Values, Dense Vectors) Quotients(Pencil pencil, Complex[] coarse, Dense a, Dense b)
    {
        // Functions mix by about their error over their gap. At a fifth, that costs a quotient 4% of the coarse error.
        const double ErrorsApart = 5;
        double Reach(int j) =>
            ErrorsApart * (a[j, j] / b[j, j] - coarse[j]).Magnitude + AlwaysMixed * pencil.Scale(coarse[j]);
        bool Mix(int i, int j) => (coarse[i] - coarse[j]).Magnitude < Math.Min(Reach(i), Reach(j));

        var values = new Complex[coarse.Length];
        var vectors = new Dense(coarse.Length, coarse.Length);
        foreach (List<int> cluster in Indices.Clusters(coarse.Length, Mix))
        {
            (Complex[] ritzValues, Dense ritzVectors) = Solve(a.Minor(cluster), b.Minor(cluster));
            int[] successors = Tracker.Successors(cluster.Count, (i, j) =>
                ritzVectors[i, j].Magnitude * Math.Sqrt(b[cluster[i], cluster[i]].Magnitude)
            );
            for (int j = 0; j < cluster.Count; j++)
            {
                values[cluster[j]] = ritzValues[successors[j]];
                for (int i = 0; i < cluster.Count; i++)
                    vectors[cluster[i], cluster[j]] = ritzVectors[i, successors[j]];
            }
        }
        return (values, vectors);
    }

    public static (Complex[] Values, Dense Vectors) Solve(Dense a, Dense b)
    {
        (Complex[] values, Complex[] vectors) = Lapack.SymmetricPencil(
            a.Rows,
            (a + a.Transposed()).Entries,
            (b + b.Transposed()).Entries
        );
        return (values, new Dense(a.Rows, a.Rows, vectors));
    }

    /// <summary>
    /// From eigenfunctions' Hermitian Gram matrix, the combinations that <see cref="Eigenpairs.Normalised"/> makes.
    /// </summary>
    public static Dense Normaliser(Pencil pencil, Complex[] values, Dense gram, double nearness = Tracker.ExactCopies)
    {
        var result = new Dense(values.Length, values.Length);
        foreach (List<int> copies in Tracker.Groups(nearness, pencil, values))
        {
            Dense basis = gram.Minor(copies).ScaledOrthonormaliser(Dense.RoundingOnly);
            if (basis.Columns < copies.Count)
            {
                throw new UntrustedException(
                    "A multiple eigenvalue has too few eigenfunctions. Change the mesh or the coefficients slightly."
                );
            }
            for (int i = 0; i < copies.Count; i++)
            {
                for (int j = 0; j < copies.Count; j++)
                    result[copies[i], copies[j]] = basis[i, j];
            }
        }
        return result;
    }
}
