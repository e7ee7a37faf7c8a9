using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Values of μ, with one function each.</summary>
internal sealed record Eigenpairs(Complex[] Values, Block Functions) : IDisposable
{
    public int Count => Values.Length;

    public Eigenpairs Pick(int[] chosen) => new(Spans.Rows(Values, 1, chosen), Functions.Pick(chosen));

    public static Eigenpairs Join(List<Eigenpairs> parts) => new([.. parts.SelectMany(part => part.Values)], Block.Join(parts.ConvertAll(part => part.Functions)));

    /// <summary>A copy with unit norm in B, and the copies of a multiple eigenvalue orthogonal in it. Collective.</summary>
    /// <param name="copies">The relative distance within which eigenvalues count as copies.</param>
    public Eigenpairs Normalised(Petsc petsc, Problem problem, double copies = RayleighRitz.Copies)
    {
        using Block loads = problem.Mass.Apply(Functions);
        return this with { Functions = Functions.Times(RayleighRitz.Normaliser(petsc, problem, Values, Functions.Dot(loads, conjugate: true), copies)) };
    }

    public void Dispose() => Functions.Dispose();
}

/// <summary>Eigenpairs of a pencil projected on a few functions.</summary>
internal static class RayleighRitz
{
    public const double Copies = 1e-10;

    /// <summary>The normalised Ritz pairs of some functions, or null if those depend on each other. Collective.</summary>
    public static Eigenpairs? Of(Petsc petsc, Problem problem, Block functions)
    {
        using Block loads = problem.Mass.Apply(functions);
        Dense gram = functions.Dot(loads, conjugate: true), basis = gram.ScaledOrthonormaliser(petsc, 1e-10);
        if (basis.Columns < functions.Columns)
            return null;
        (Complex[] values, Dense vectors) = Solve(
            petsc, basis.Transposed() * problem.Operator.ProjectPrecisely(functions) * basis, basis.Transposed() * functions.Dot(loads) * basis);
        vectors = basis * vectors;
        return new Eigenpairs(values, functions.Times(vectors * Normaliser(petsc, problem, values, vectors.Adjoint() * gram * vectors)));
    }

    public static (Complex[] Values, Dense Vectors) Solve(Petsc petsc, Dense a, Dense b)
    {
        (Complex[] values, Complex[] vectors) = Lapack.SymmetricPencil(petsc, a.Rows, (a + a.Transposed()).Entries, (b + b.Transposed()).Entries);
        return (values, new Dense(a.Rows, a.Rows, vectors));
    }

    /// <summary>From eigenfunctions' Hermitian Gram matrix, the combinations that <see cref="Eigenpairs.Normalised"/> makes.</summary>
    public static Dense Normaliser(Petsc petsc, Problem problem, Complex[] values, Dense gram, double nearness = Copies)
    {
        var result = new Dense(values.Length, values.Length);
        foreach (List<int> copies in Sorting.Clusters(values.Length, (i, j) => (values[i] - values[j]).Magnitude < nearness * problem.Scale(values[i])))
        {
            Dense basis = gram.Minor(copies).ScaledOrthonormaliser(petsc, 1e-13);
            if (basis.Columns < copies.Count)
                throw new UntrustedException("A multiple eigenvalue has too few eigenfunctions. Change the mesh or the coefficients slightly.");
            for (int i = 0; i < copies.Count; i++)
            {
                for (int j = 0; j < copies.Count; j++)
                    result[copies[i], copies[j]] = basis[i, j];
            }
        }
        return result;
    }
}
