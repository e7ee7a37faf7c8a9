using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Values of μ, with one function each.</summary>
internal sealed record Eigenpairs(Complex[] Values, Block Functions) : IDisposable
{
    public int Count => Values.Length;

    public Eigenpairs Pick(int[] chosen) => new(Spans.Rows(Values, 1, chosen), Functions.Pick(chosen));

    /// <summary>A copy with unit norm on the boundary, and the copies of a multiple eigenvalue orthogonal there. Collective.</summary>
    public Eigenpairs Normalised(Petsc petsc, Problem problem)
    {
        using Block loads = problem.Boundary.Apply(Functions);
        return this with { Functions = Functions.Times(RayleighRitz.Normaliser(petsc, problem, Values, Functions.Dot(loads, conjugate: true))) };
    }

    public void Dispose() => Functions.Dispose();
}

/// <summary>Eigenpairs of a pencil projected on a few functions.</summary>
internal static class RayleighRitz
{
    public static (Complex[] Values, Dense Vectors) Solve(Petsc petsc, Dense a, Dense b)
    {
        (Complex[] values, Complex[] vectors) = Lapack.SymmetricPencil(petsc, a.Rows, (a + a.Transposed()).Entries, (b + b.Transposed()).Entries);
        return (values, new Dense(a.Rows, a.Rows, vectors));
    }

    /// <summary>From eigenfunctions' Hermitian Gram matrix, the combinations that <see cref="Eigenpairs.Normalised"/> makes.</summary>
    public static Dense Normaliser(Petsc petsc, Problem problem, Complex[] values, Dense gram)
    {
        var result = new Dense(values.Length, values.Length);
        foreach (List<int> copies in Sorting.Clusters(values.Length, (i, j) => (values[i] - values[j]).Magnitude < 1e-10 * problem.Scale(values[i])))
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
