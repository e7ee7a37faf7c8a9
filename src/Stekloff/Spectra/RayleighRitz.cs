using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Eigenpairs of a pencil projected on a few functions.</summary>
internal static class RayleighRitz
{
    public const double Copies = 1e-10;

    /// <summary>The normalised Ritz pairs of some functions, or null if those depend on each other. Collective.</summary>
    public static Eigenpairs? Of(Petsc petsc, Problem problem, Block functions)
    {
        using Block loads = problem.Mass.Apply(functions);
        Dense gram = functions.Dot(loads, conjugate: true),
            basis = gram.ScaledOrthonormaliser(petsc, 1e-10);
        if (basis.Columns < functions.Columns)
            return null;
        (Complex[] values, Dense vectors) = Solve(
            petsc,
            basis.Transposed() * problem.Operator.ProjectPrecisely(functions) * basis,
            basis.Transposed() * functions.Dot(loads) * basis
        );
        vectors = basis * vectors;
        return new Eigenpairs(values, functions.Times(vectors * Normaliser(petsc, problem, values, vectors.Adjoint() * gram * vectors)));
    }

    /// <summary>Rayleigh quotients, or a small Rayleigh–Ritz problem where the coarse eigenvalues were nearer than their errors.</summary>
    public static (Complex[] Values, Dense Vectors) Quotients(Petsc petsc, Problem problem, Complex[] coarse, Dense a, Dense b)
    {
        var values = new Complex[coarse.Length];
        var vectors = new Dense(coarse.Length, coarse.Length);
        double Reach(int j) => 5 * (a[j, j] / b[j, j] - coarse[j]).Magnitude + 1e-8 * problem.Scale(coarse[j]);
        foreach (
            List<int> cluster in Sorting.Clusters(coarse.Length, (i, j) => (coarse[i] - coarse[j]).Magnitude < Math.Min(Reach(i), Reach(j)))
        )
        {
            (Complex[] ritzValues, Dense ritzVectors) = Solve(petsc, a.Minor(cluster), b.Minor(cluster));

            // Each Ritz pair takes the place of the function that makes up most of it.
            int[] successors = Sorting.Assign(cluster.Count, cluster.Count, (i, j) =>
                -ritzVectors[i, j].Magnitude * Math.Sqrt(b[cluster[i], cluster[i]].Magnitude)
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

    public static (Complex[] Values, Dense Vectors) Solve(Petsc petsc, Dense a, Dense b)
    {
        (Complex[] values, Complex[] vectors) = Lapack.SymmetricPencil(
            petsc,
            a.Rows,
            (a + a.Transposed()).Entries,
            (b + b.Transposed()).Entries
        );
        return (values, new Dense(a.Rows, a.Rows, vectors));
    }

    /// <summary>From eigenfunctions' Hermitian Gram matrix, the combinations that <see cref="Eigenpairs.Normalised"/> makes.</summary>
    public static Dense Normaliser(Petsc petsc, Problem problem, Complex[] values, Dense gram, double nearness = Copies)
    {
        var result = new Dense(values.Length, values.Length);
        foreach (
            List<int> copies in Sorting.Clusters(values.Length, (i, j) =>
                (values[i] - values[j]).Magnitude < nearness * problem.Scale(values[i])
            )
        )
        {
            Dense basis = gram.Minor(copies).ScaledOrthonormaliser(petsc, 1e-13);
            if (basis.Columns < copies.Count)
                throw new UntrustedException(
                    "A multiple eigenvalue has too few eigenfunctions. Change the mesh or the coefficients slightly."
                );
            for (int i = 0; i < copies.Count; i++)
            {
                for (int j = 0; j < copies.Count; j++)
                    result[copies[i], copies[j]] = basis[i, j];
            }
        }
        return result;
    }
}
