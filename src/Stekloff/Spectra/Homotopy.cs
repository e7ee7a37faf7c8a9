using Stekloff.Algebra;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>
/// Carries eigenpairs from one problem to another on the same space, each in its own column. A step is halved until every
/// function is much like its predecessor. Only boundary values are compared, and those stay smooth through a pole.
/// Collective throughout.
/// </summary>
internal sealed class Homotopy(Job job, Problem start, SteklovProblem end, double tolerance)
{
    private const int MostHalvings = 6;
    private const double LeastOverlap = 0.9;

    /// <summary>Null if the branches were lost.</summary>
    public Eigenpairs? Carry(Eigenpairs pairs) => Walk(pairs, 0, 1, 0);

    private Eigenpairs? Walk(Eigenpairs old, double from, double to, int halvings)
    {
        Problem problem = to == 1 ? end : end.From(start, to);
        Eigenpairs? next = Continuation.Converge(job, problem, old with { Values = Predict(problem, old) }, tolerance);
        if (halvings == MostHalvings || (next is not null && Overlap(old, next) > LeastOverlap))
            return next;
        using Eigenpairs? half = Walk(old, from, (from + to) / 2, halvings + 1);
        if (half is null || Walk(half, (from + to) / 2, to, halvings + 1) is not Eigenpairs rest)
            return next;
        next?.Dispose();
        return rest;
    }

    /// <summary>Rayleigh quotients. Near a pole, 1/μ is the smooth one, and the quotient of the inverse operator takes over.</summary>
    private Complex[] Predict(Problem problem, Eigenpairs old)
    {
        using Phase phase = job.Begin("follow");
        using Block loads = problem.Mass.Apply(old.Functions),
            actions = problem.Operator.Apply(old.Functions);
        Dense norms = old.Functions.Dot(loads, conjugate: true),
            energies = old.Functions.Dot(actions, conjugate: true);
        Complex[] values = Array.ConvertAll(Spans.Sequence(old.Count), j => energies[j, j] / norms[j, j].Real);
        int[] leaping = Sorting.Where(old.Count, j => (values[j] - old.Values[j]).Magnitude > 0.3 * problem.Scale(old.Values[j]));
        Complex shift = -0.37 * problem.Unit;
        using Factorisation? factor = leaping.Length > 0 ? PetscAssembly.Factorise(job, old.Functions.Space, problem.Shifted(shift)) : null;
        if (factor is not null)
        {
            using Block responses = loads.Copy();
            factor.Solve(responses);
            Dense inverses = loads.Dot(responses, conjugate: true);
            Array.ForEach(leaping, j => values[j] = shift + norms[j, j] / inverses[j, j]);
        }

        return problem.IsComplex ? values : Array.ConvertAll(values, value => (Complex)value.Real);
    }

    /// <summary>The least share of a new function that lies in the span of its predecessor and that one's near copies.</summary>
    private double Overlap(Eigenpairs old, Eigenpairs next)
    {
        using Block loads = end.Mass.Apply(old.Functions);
        Dense gram = old.Functions.Dot(loads, conjugate: true),
            overlaps = loads.Dot(next.Functions, conjugate: true);
        bool AreNear(Complex[] values, int i, int j) => (values[i] - values[j]).Magnitude < 1e-3 * end.Scale(values[j]);
        return Spans
            .Sequence(old.Count)
            .Min(j =>
            {
                int[] near = Sorting.Where(old.Count, i => AreNear(old.Values, i, j) || AreNear(next.Values, i, j));
                return (
                    gram.Minor(near).ScaledOrthonormaliser(job.Petsc, 1e-12).Adjoint()
                    * Dense.Of(near.Length, 1, (i, _) => overlaps[near[i], j])
                ).ColumnNorm(0);
            });
    }
}
