using Stekloff.Solvers.Edges;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Plans;

/// <summary>The plan for edge elements, whose iteration is an <see cref="EdgeCycle"/>.</summary>
internal sealed class EdgePlan(Job job, EdgeSpace space, Operators forms, int order)
    : IterationPlan(space, forms, order)
{
    /// <summary>Cells that are solved apart have so many unknowns that iterating pays from this size on.</summary>
    private const int LeastAtHighOrder = 5_000;

    /// <summary>Solving thin cells apart leaves a system about as large as that of this order.</summary>
    private const int OrderOfThinCells = 3;

    /// <summary>
    /// Unknowns whose factorisations for a search cost little beside the iteration. Their rows are long.
    /// </summary>
    private const double FewEdgesInSearch = FewInSearch / 3;

    /// <summary>A search solves so often that factors repay their cost up to this many unknowns.</summary>
    private const double MostFactorisedInSearch = 1_000_000;

    public override double FactorisedShare =>
        ThinShare
        * ShareAt(Math.Min(Order, Math.Min(OrderOfThinCells, Math.Max(Order - 1, EdgeCycle.HighestAssembled))));

    /// <summary>One order more costs several times as much, but far less than the whole space would.</summary>
    public override IEnumerable<Subspace> Searched
    {
        get
        {
            int first = HighestOrder(lowest: 1 + space.Edges.Order - space.TraceOrder, FewEdgesInSearch);

            // A space that is small, or that a search must factorise in any case, needs no iteration after it.
            bool isFactorised = Space.Unknowns < FewInSearch || (first == Order && space.Constraints == 0);
            if (isFactorised && !job.Solvers.Insists)
                return [];
            return Enumerable.Range(first, Math.Max(1, Order - first)).Select(order => new Subspace(order));
        }
    }

    public static int LeastUnknownsAt(int order) =>
        order > EdgeCycle.HighestAssembled ? LeastAtHighOrder : LeastUnknowns;

    /// <summary>For a search on the space that <see cref="Searched"/> names. Collective.</summary>
    public static IShiftedSolver Searcher(Job job, EdgeSpace space, Operators forms)
    {
        // Outside walls, a search counts pivots or moves among the eigenvalues, and so needs the factors.
        bool mayIterate = space.Constraints > 0 && space.Edges.Order <= EdgeCycle.HighestAssembled;
        double fitting = job.Solvers.MostFactorised?.Invoke(space.Element.Order) ?? double.PositiveInfinity;
        double most = job.Solvers.Insists ? FewEdgesInSearch : Math.Min(fitting, MostFactorisedInSearch);
        return mayIterate && space.Unknowns > most
            ? IteratedShifts.Solenoidal(job, space, forms)
            : LinearSolvers.Shifted(job, space, forms.A, forms.B, isWarm: false);
    }

    public override IPreconditioner Preconditioner() => new EdgeCycle(job, space, Forms, Thin);
}
