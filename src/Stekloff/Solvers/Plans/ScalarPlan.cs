using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Plans;

/// <summary>The plan for Lagrange elements: a cycle through lower orders, and from there to aggregates.</summary>
internal sealed class ScalarPlan(Job job, Space space, Operators forms, int order) : IterationPlan(space, forms, order)
{
    /// <summary>Unknowns whose factorisation costs little at the bottom of the iteration.</summary>
    private const double FewAtBottom = 6_000;

    /// <summary>Up to this order, an assembled matrix is smaller than the cells' own.</summary>
    private const int HighestAssembled = 2;

    /// <summary>Products in one smoothing, over the order. This was the quickest from order 3 to 8.</summary>
    private const double SmoothingPerOrder = 1.5;

    /// <summary>Aggregates leave a smoother four times the range of a halved order.</summary>
    private const int StrengthOverAggregates = 3;

    /// <summary>
    /// In radians, by the widest cell. Linear functions on wider aggregates would misplace the waves.
    /// </summary>
    private const double WidestPhaseOfAggregate = 2;

    public override double FactorisedShare => Math.Max(ThinShare, Bottom.IsAggregated ? 0 : ShareAt(Bottom.Order));

    public override IEnumerable<Subspace> Searched => [Largest(FewInSearch)];

    private Subspace Bottom => Largest(FewAtBottom);

    public override IPreconditioner Preconditioner()
    {
        if (job.Solvers.Kind == SolverKind.Petsc)
            return new PetscPreconditioner(job, Space, Forms);

        // Each level has about half the order of the one above it.
        using Phase phase = job.Begin("assemble", Space.Unknowns);
        List<int> orders = [Order];
        while (orders[0] > Bottom.Order)
            orders.Insert(0, Math.Max(Bottom.Order, (orders[0] + 1) / 2));
        Space At(int order) => order == Order ? Space : Space.On(Space.Mesh, order);
        var level = new Level(At(orders[0]));
        IPreconditioner cycle = CoarseShifts.Of(job, level.Space, Forms, Bottom, isSearch: false);
        if (Bottom.IsAggregated)
            cycle = new ShiftedCycle(level, Forms, cycle, Smoothers(level.Space, StrengthOverAggregates));
        foreach (int order in orders[1..])
        {
            level = new Level(At(order), level, Lineage.Same(Space.Element.Dimension));
            cycle = new ShiftedCycle(level, Forms, cycle, Smoothers(level.Space, strength: 1));
        }

        return cycle;
    }

    /// <summary>The largest proper subspace with few unknowns, unless the waves need a larger one.</summary>
    private Subspace Largest(double few)
    {
        bool wantsAggregates = UnknownsAt(1) > LeastUnknowns || Order == 1;
        return wantsAggregates && Aggregation.Width * Radians < WidestPhaseOfAggregate
            ? new Subspace(1, IsAggregated: true)
            : new Subspace(HighestOrder(lowest: 1, few));
    }

    private ISmoother[] Smoothers(Space level, int strength)
    {
        int order = level.Element.Order;
        ISmoother smoother =
            order <= HighestAssembled
                ? new AssembledSmoother(level, Forms.Definite, strength)
                : new CellSmoother(level, Forms.Definite, degree: (int)(SmoothingPerOrder * order));
        return ThinCells.Of(job, level, Thin, Forms.Definite) is ThinCells thin ? [thin, smoother] : [smoother];
    }
}
