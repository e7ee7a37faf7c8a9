using Stekloff.Spaces;

namespace Stekloff.Solvers.Plans;

/// <summary>
/// How an eigenproblem is solved with no factorisation of its own: the subspaces that are factorised instead, and
/// the multigrid cycle above them. Every method is collective.
/// </summary>
internal abstract class IterationPlan
{
    /// <summary>
    /// Each followed function costs a dozen vectors and its share of every step. More modes factorise.
    /// </summary>
    public const int MostModes = 32;

    /// <summary>
    /// In a solid, fewer unknowns are factorised as quickly as they are iterated on. In the plane, all are.
    /// </summary>
    public const int LeastUnknowns = 25_000;

    /// <summary>Unknowns whose factorisations for a search cost little beside the iteration.</summary>
    protected const double FewInSearch = 15_000;

    protected IterationPlan(Space space, Operators forms, int order)
    {
        Space = space;
        Forms = forms;
        Order = order;
        Radians = forms.Wavenumber * space.Mesh.WidestCell();
        Thin = ThinCells.Find(space.Mesh);
        ThinShare = (double)space.Comm.Sum((long)Thin.Length) / space.Mesh.CountCells();
    }

    /// <summary>Of the unknowns, about how many the cycle still factorises.</summary>
    public abstract double FactorisedShare { get; }

    /// <summary>
    /// Where the spectrum is searched, each subspace if the last proves too poor. The first is the space itself if no
    /// subspace resolves the waves.
    /// </summary>
    public abstract IEnumerable<Subspace> Searched { get; }

    protected Space Space { get; }

    protected Operators Forms { get; }

    protected int Order { get; }

    /// <summary>The most that a wave turns through across a cell.</summary>
    protected double Radians { get; }

    /// <summary>From <see cref="ThinCells.Find"/>.</summary>
    protected int[] Thin { get; }

    /// <summary>Of all the cells.</summary>
    protected double ThinShare { get; }

    /// <summary>Whether any space of a case might be iterated on.</summary>
    public static bool IsConsidered(SolverKind kind, int dimension, int modes) =>
        modes <= MostModes && (SolverPolicy.IsIterative(kind) || (kind == SolverKind.Auto && dimension == 3));

    /// <summary>Null where factorising is the better way.</summary>
    /// <param name="order">That of the space, unless this is to foresee another on its mesh.</param>
    public static IterationPlan? For(Job job, Space space, Operators forms, int? order = null, int modes = 0)
    {
        if (!IsConsidered(job.Solvers.Kind, space.Element.Dimension, modes))
            return null;

        order ??= space.Element.Order;
        bool IsLarge(int least) => space.Unknowns >= least || job.Solvers.Insists;
        IterationPlan? plan = space switch
        {
            EdgeSpace edges when IsLarge(EdgePlan.LeastUnknownsAt(order.Value)) => new EdgePlan(
                job,
                edges,
                forms,
                order.Value
            ),
            { Components.Length: 1 } when !forms.B.HasVolumeTerms && IsLarge(LeastUnknowns) => new ScalarPlan(
                job,
                space,
                forms,
                order.Value
            ),
            _ => null,
        };
        return job.Solvers.Insists || plan?.FactorisedShare < ThinCells.MostShare ? plan : null;
    }

    public abstract IPreconditioner Preconditioner();

    protected double ShareAt(int order) => Math.Pow((double)order / Order, Space.Element.Dimension);

    protected double UnknownsAt(int order) =>
        Space.Unknowns * Math.Pow((double)order / Space.Element.Order, Space.Element.Dimension);

    /// <summary>The highest order below its own with few unknowns, unless the waves need a higher one.</summary>
    protected int HighestOrder(int lowest, double few)
    {
        // About six nodes to a wavelength.
        int order = lowest;
        while (order < Order && (Radians > order || (order + 1 < Order && UnknownsAt(order + 1) < few)))
            order++;
        return order;
    }
}
