using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>Values of μ, with one function each.</summary>
internal sealed record Eigenpairs(Complex[] Values, Block Functions) : IDisposable
{
    public int Count => Values.Length;

    public Eigenpairs Pick(int[] chosen) => new(Spans.Rows(Values, 1, chosen), Functions.Pick(chosen));

    public static Eigenpairs Join(List<Eigenpairs> parts) =>
        new([.. parts.SelectMany(part => part.Values)], Block.Join(parts.ConvertAll(part => part.Functions)));

    /// <summary>A copy with unit norm in B, and the copies of a multiple eigenvalue orthogonal in it. Collective.</summary>
    /// <param name="copies">The relative distance within which eigenvalues count as copies.</param>
    public Eigenpairs Normalised(Petsc petsc, Problem problem, double copies = RayleighRitz.Copies)
    {
        using Block loads = problem.Mass.Apply(Functions);
        return this with
        {
            Functions = Functions.Times(RayleighRitz.Normaliser(petsc, problem, Values, Functions.Dot(loads, conjugate: true), copies)),
        };
    }

    /// <summary>
    /// These normalised pairs, each in the place of the old function that it overlaps most. Copies of a multiple eigenvalue
    /// are turned towards the old functions too, which keeps branches apart where they cross. Collective.
    /// </summary>
    public Eigenpairs AlignedWith(Problem problem, Block old)
    {
        using Block loads = problem.Mass.Apply(old);
        Dense overlaps = Functions.Dot(loads, conjugate: true),
            norms = old.Dot(loads, conjugate: true);
        bool AreCopies(int i, int j) => (Values[i] - Values[j]).Magnitude < RayleighRitz.Copies * problem.Scale(Values[i]);
        double Share(int from, int to) =>
            Sorting.Where(Count, copy => AreCopies(to, copy)).Sum(copy => Math.Pow(overlaps[copy, from].Magnitude, 2))
            / norms[from, from].Real;
        int[] successors = Sorting.Assign(Count, Count, (from, to) => -Share(from, to));
        Dense turn = Dense.Of(Count, Count, (i, j) => Share(j, successors[j]) < 0.5
                ? i == successors[j]
                    ? 1
                    : 0
                : AreCopies(i, successors[j])
                    ? overlaps[i, j]
                    : 0);
        return new Eigenpairs(
            Spans.Rows(Values, 1, successors),
            Functions.Times(turn * Dense.Diagonal(Count, j => 1 / turn.ColumnNorm(j)))
        );
    }

    public void Dispose() => Functions.Dispose();
}
