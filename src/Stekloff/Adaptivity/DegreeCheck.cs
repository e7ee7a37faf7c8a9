using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>
/// Solves again on the same mesh at a higher order, to see how much the eigenvalues still change. Collective.
/// </summary>
internal static class DegreeCheck
{
    /// <summary>Of ∫|∇e|². The whole of it would overstate the usual error several times.</summary>
    private const double Share = 0.25;

    /// <summary>
    /// An eigenvalue moves by about ∫∇e·∇e / ∮u², where e is its function's change. With complex values, the parts of
    /// that integral can cancel at one order and not at the next, so a share of ∫|∇e|² counts too.
    /// </summary>
    public static double[] Changes(Job job, AdaptivePencil problem, Followed current, Level richer)
    {
        using Block old = richer.Carry(job, current.Pairs.Functions);
        using Followed check = current.Continue(job, old.Copy());
        double[] changes = current.DistancesTo(check.WantedValues, check.Pairs.Values);
        if (!problem.IsComplex)
            return changes;

        using Phase phase = job.Begin("estimate", richer.Space.Unknowns);
        Block found = check.Pairs.Functions;
        using Block rightSides = problem.Mass.Apply(found);
        using Block errors = old.Pick(current.Wanted);
        Dense squares = problem.Mass.Project(old);
        errors.Add(found, -1 * rightSides.Dot(found, conjugate: true).Solve(rightSides.Dot(errors, conjugate: true)));
        Dense energies = Form.Stiffness.Project(errors.RealView);
        double Uncancelled(int j) =>
            (energies[2 * j, 2 * j] + energies[2 * j + 1, 2 * j + 1]).Real / squares.ColumnNorm(current.Wanted[j]);
        return Arrays.Of(changes.Length, j => Math.Max(changes[j], Share * Uncancelled(j)));
    }
}
