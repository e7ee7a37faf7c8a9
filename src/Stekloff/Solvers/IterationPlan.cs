using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// How a scalar eigenproblem is solved with no factorisation of its own: the subspaces that are factorised instead, and
/// the multigrid cycle above them. Every method is collective.
/// </summary>
internal sealed class IterationPlan
{
    /// <summary>
    /// Each followed function costs a dozen vectors and its share of every step. More modes factorise.
    /// </summary>
    public const int MostModes = 32;

    /// <summary>
    /// In a solid, fewer unknowns are factorised as quickly as they are iterated on. In the plane, all are.
    /// </summary>
    public const int LeastUnknowns = 25_000;

    /// <summary>
    /// Unknowns whose factorisation costs little beside the iteration: at its bottom, and for a search.
    /// </summary>
    private const double FewAtBottom = 6_000;
    private const double FewInSearch = 15_000;

    /// <summary>
    /// With more of the cells around thin ones, factorising those costs nearly as much as factorising all.
    /// </summary>
    private const double MostThinShare = 0.5;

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

    private readonly Job _job;
    private readonly Space _space;
    private readonly Operators _forms;
    private readonly int _order;

    /// <summary>The most radians that a wave turns through across a cell.</summary>
    private readonly double _phase;
    private readonly int[] _thinCells;
    private readonly double _thinShare;

    private IterationPlan(Job job, Space space, Operators forms, int order)
    {
        _job = job;
        _space = space;
        _forms = forms;
        _order = order;
        Mesh mesh = space.Mesh.Local;
        double widest = 0;
        for (int cell = 0; cell < mesh.CellCount; cell++)
            widest = Math.Max(widest, mesh.Diameter(cell));
        _phase = forms.Wavenumber * space.Comm.Max(widest);
        _thinCells = ThinCells.Find(space.Mesh);
        _thinShare = (double)space.Comm.Sum((long)_thinCells.Length) / space.Mesh.CountCells();
    }

    /// <summary>Of the unknowns, about how many the cycle still factorises.</summary>
    public double FactorisedShare => Math.Max(_thinShare, Bottom.IsAggregated ? 0 : ShareAt(Bottom.Order));

    /// <summary>Where the spectrum is searched. That is the space itself if no subspace resolves the waves.</summary>
    public Subspace Searched => Largest(FewInSearch);

    private Subspace Bottom => Largest(FewAtBottom);

    /// <summary>Whether any space of a case might be iterated on.</summary>
    public static bool IsConsidered(SolverKind kind, int dimension, int modes) =>
        modes <= MostModes && (SolverPolicy.IsIterative(kind) || (kind == SolverKind.Auto && dimension == 3));

    /// <summary>Null where factorising is the better way.</summary>
    /// <param name="order">That of the space, unless this is to foresee another on its mesh.</param>
    public static IterationPlan? For(Job job, Space space, Operators forms, int? order = null, int modes = 0)
    {
        bool isScalar = space.Components.Length == 1 && !forms.B.HasVolumeTerms;
        if (!isScalar || !IsConsidered(job.Solvers.Kind, space.Element.Dimension, modes))
            return null;
        if (space.Unknowns < LeastUnknowns && !job.Solvers.Insists)
            return null;
        var plan = new IterationPlan(job, space, forms, order ?? space.Element.Order);
        return job.Solvers.Insists || plan.FactorisedShare < MostThinShare ? plan : null;
    }

    public IPreconditioner Preconditioner()
    {
        _job.Solvers.HasIterated = true;
        if (_job.Solvers.Kind == SolverKind.Petsc)
            return new PetscPreconditioner(_job, _space, _forms);

        // Each level has about half the order of the one above it.
        using Phase phase = _job.Begin("assemble", _space.Unknowns);
        List<int> orders = [_order];
        while (orders[0] > Bottom.Order)
            orders.Insert(0, Math.Max(Bottom.Order, (orders[0] + 1) / 2));
        Space At(int order) => order == _order ? _space : _space.On(_space.Mesh, order);
        var level = new Level(At(orders[0]));
        IPreconditioner cycle = CoarseShifts.Of(_job, level.Space, _forms, Bottom, isSearch: false);
        if (Bottom.IsAggregated)
            cycle = new ShiftedCycle(level, _forms, cycle, Smoothers(level.Space, StrengthOverAggregates));
        foreach (int order in orders[1..])
        {
            level = new Level(At(order), level, Lineage.Same(_space.Element.Dimension));
            cycle = new ShiftedCycle(level, _forms, cycle, Smoothers(level.Space, strength: 1));
        }
        return cycle;
    }

    private double ShareAt(int order) => Math.Pow((double)order / _order, _space.Element.Dimension);

    /// <summary>The largest proper subspace with few unknowns, unless the waves need a larger one.</summary>
    private Subspace Largest(double few)
    {
        double UnknownsAt(int order) =>
            _space.Unknowns * Math.Pow((double)order / _space.Element.Order, _space.Element.Dimension);
        bool wantsAggregates = UnknownsAt(1) > LeastUnknowns || _order == 1;
        if (wantsAggregates && Aggregation.Width * _phase < WidestPhaseOfAggregate)
            return new Subspace(1, IsAggregated: true);

        // About six nodes to a wavelength.
        int order = 1;
        while (order < _order && (_phase > order || (order + 1 < _order && UnknownsAt(order + 1) < few)))
            order++;
        return new Subspace(order);
    }

    private ISmoother[] Smoothers(Space space, int strength)
    {
        int order = space.Element.Order;
        ISmoother smoother =
            order <= HighestAssembled
                ? new AssembledSmoother(space, _forms.Definite, strength)
                : new CellSmoother(space, _forms.Definite, degree: (int)(SmoothingPerOrder * order));
        return ThinCells.Of(_job, space, _thinCells, _forms.Definite) is ThinCells thin ? [thin, smoother] : [smoother];
    }
}
