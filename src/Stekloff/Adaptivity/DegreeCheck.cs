using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>
/// Solves again on the same mesh at a higher order, to see how much the eigenvalues still change. Collective.
/// </summary>
internal static class DegreeCheck
{
    /// <summary>
    /// An eigenvalue moves by about ∫∇e·∇e / ∮u², where e is its function's change. With complex values, the parts of
    /// that integral can cancel at one order and not at the next, so a share of ∫|∇e|² counts too.
    /// </summary>
    public static double[] Changes(MethodRun run, Followed current, Space richer)
    {
        const double Share = 0.25;
        using Block old = run.Carry(current.Pairs.Functions, richer, Lineage.Same(richer.Element.Dimension));
        using Followed check = current.Continue(run.Job, old.Copy());
        double[] changes = current.DistancesTo(check.WantedValues, check.Pairs.Values);
        if (!run.Problem.IsComplex)
            return changes;

        using Phase phase = run.Job.Begin("estimate", richer.Unknowns);
        Block found = check.Pairs.Functions;
        using Block rightSides = run.Problem.Mass.Apply(found);
        using Block errors = old.Pick(current.Wanted);
        Dense squares = run.Problem.Mass.Project(old);
        errors.Add(found, -1 * rightSides.Dot(found, conjugate: true).Solve(rightSides.Dot(errors, conjugate: true)));
        Dense energies = new Form { Gradient = 1 }.Project(errors.RealView);
        double Uncancelled(int j) =>
            (energies[2 * j, 2 * j] + energies[2 * j + 1, 2 * j + 1]).Real / squares.ColumnNorm(current.Wanted[j]);
        return Arrays.Of(changes.Length, j => Math.Max(changes[j], Share * Uncancelled(j)));
    }
}
