using Stekloff.Fem.Forms;
using Stekloff.Solvers;
using Stekloff.Solvers.Plans;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Finds eigenpairs on a space that is too large to factorise. Their places are established on a subspace, and an
/// iteration then converges them. It must move them too little for any other to pass them. Collective throughout.
/// </summary>
internal static class CoarseSearch
{
    /// <summary>How far, relatively, eigenvalues usually move from a subspace.</summary>
    private const double UsualTravel = 0.015;

    /// <summary>On a measured travel, since more neighbours can travel further.</summary>
    private const double Allowance = 1.3;

    /// <summary>A subspace that needs a wider margin than this says little about the order.</summary>
    private const double WidestMargin = 0.7;

    /// <summary>A subspace must have this many boundary nodes for each eigenvalue to show them all.</summary>
    private const int NodesPerMode = 8;

    /// <summary>
    /// A subspace that resolves the waves overstates k² at an interior resonance by less than this factor.
    /// </summary>
    private const double ResonanceMargin = 1.3;

    /// <summary>Null where the space itself is better searched, or where no subspace will do.</summary>
    /// <param name="error">What the iteration may leave in the wanted eigenvalues, relatively.</param>
    /// <param name="travel">How far the eigenvalues are expected to move.</param>
    /// <param name="known">The wanted eigenvalues on the space itself, if an iteration has given them already.</param>
    public static Followed? Find(
        Job job,
        Space space,
        Selection asked,
        double error,
        double travel = UsualTravel,
        Complex[]? known = null
    )
    {
        Pencil pencil = asked.Pencil;
        if (asked.KeepsColumns)
            return null;
        if (IterationPlan.For(job, space, pencil.Operators, modes: asked.Needed) is not IterationPlan plan)
            return null;

        foreach (Subspace subspace in plan.Searched)
        {
            using CoarseShifts solver = CoarseShifts.Of(job, space, pencil.Operators, subspace, isSearch: true);
            bool hasEnoughNodes = new Trace(solver.Reduced, pencil).Count >= NodesPerMode * asked.Needed;
            if (!hasEnoughNodes || MayHidePole(job, asked, solver, subspace))
                continue;

            var eigensolver = new Eigensolver(job, pencil, space, () => solver);
            for (double margin = MarginFor(travel); margin < WidestMargin;)
            {
                Selection wider = asked.ToFollow(margin);
                using var coarse = Followed.Of(asked, eigensolver.Find(wider));

                // The iteration is the dearest part, so it waits for a search that can account for the known values.
                bool mayDo = known is null || coarse.KeepTheirPlaces(known);
                if (mayDo && coarse.Iterate(job, coarse.Pairs.Functions, error, out known) is Followed fine)
                    return fine;
                if (known is null || coarse.IsCrowded)
                    break;
                margin = Math.Max(Allowance * wider.Margin, MarginFor(coarse.Travel(known)));
            }
        }
        return null;
    }

    private static double MarginFor(double travel) => Allowance * Tracker.CautiousTravel * travel;

    /// <summary>
    /// At a resonance of the interior, an eigenvalue passes through infinity to the start of the order, and no move of
    /// the others betrays it. Inertia shows whether the subspace has one that the whole space may already have passed.
    /// </summary>
    private static bool MayHidePole(Job job, Selection asked, CoarseShifts solver, Subspace subspace)
    {
        Pencil pencil = asked.Pencil;
        if (pencil.IsPositive || pencil.IsComplex || !asked.ByRealPart)
            return false;
        long? Resonances(CoarseShifts shifts) =>
            shifts.TryMoveTo(pencil.ClampingShift) ? shifts.NegativeEigenvalues() : null;
        Form potential = pencil.Operator.Where(term => !term.IsLeading && !term.IsOnBoundary);
        Operators higher = pencil.Operators with { A = pencil.Operator.Plus(potential.Times(ResonanceMargin - 1)) };
        long? count;
        using (var above = CoarseShifts.Of(job, solver.Space, higher, subspace, isSearch: true))
            count = Resonances(above);
        return count is null || (count > 0 && Resonances(solver) != count);
    }
}
