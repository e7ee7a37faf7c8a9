using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>Plans the first space of <c>auto</c>, before any indicator is known. Every method is collective.</summary>
/// <param name="coarse">On the input mesh.</param>
/// <param name="frequency">See <see cref="AdaptivePencil.BoundaryFrequency"/>.</param>
internal sealed class FirstSpace(Goal goal, Space coarse, double frequency)
{
    /// <summary>
    /// Establishing the order of the spectrum is the dearest solve for its size, so a small space is about this small.
    /// </summary>
    private const double FewUnknowns = 6000;

    /// <summary>The orders that a small space starts at: accurate enough to show the order of the spectrum.</summary>
    private const int UsualOrderInPlane = 4;
    private const int UsualOrderInSolid = 3;

    /// <summary>
    /// A short wavelength may raise it to this. Past that, the search costs more than a finer mesh would.
    /// </summary>
    private const int HighestSmallOrder = 6;

    /// <summary>
    /// Where only this share of the cells is too wide for it, cutting those costs less than a degree.
    /// </summary>
    private const double FewCellsShare = 0.1;

    /// <summary>The error that a small space may leave at a singular point, over the square of its order.</summary>
    private const double SingularErrorInPlane = 2e-4;
    private const double SingularErrorInSolid = 2e-2;

    /// <summary>Relative to the body. Narrower cells can wait until indicators ask for them.</summary>
    private const double NarrowestCell = 1e-6;

    /// <summary>Grading may multiply a small space's cells by this, and add some, so that it stays small.</summary>
    private const int MostGradingGrowth = 4;
    private const int SpareCells = 2000;

    /// <summary>
    /// In the plane, a space for waves aims lower: that costs a tenth more cells, and a miss doubles the work.
    /// </summary>
    private const double AimInPlane = 0.1;

    /// <summary>
    /// By how much a simplex's longest edge may exceed what a line needs for a wave, as measured on polygons and balls.
    /// In the plane, this holds for the edges that leave the boundary.
    /// </summary>
    private const double InwardSlack = 1.38;
    private const double FacetSlack = 1.25;

    /// <summary>
    /// A wave's singular part reaches about this many radians, times the square of the order, into a cell.
    /// </summary>
    private const double CornerReach = 0.1;

    private AdaptivePencil Problem => goal.Problem;

    private bool IsPlanar => Problem.Dimension == 2;

    /// <summary>
    /// A small space that resolves the wavelength, the eigenfunctions asked for and the strong singularities.
    /// </summary>
    /// <param name="isResolved">False if there was no room for that.</param>
    public Space Small(out bool isResolved)
    {
        int order = SmallOrder();
        double singularError = order * order * (IsPlanar ? SingularErrorInPlane : SingularErrorInSolid);
        double Widest(double exponent) =>
            exponent < SingularSet.StrongExponent
                ? Problem.Size * Math.Max(NarrowestCell, Math.Pow(singularError, 0.5 / exponent))
                : Problem.Size;

        var plan = new MeshPlan(coarse.Mesh, goal.Singular, Problem);
        isResolved = plan.LimitSizes(cell => Accuracy.WidestPhase(order) / Wavenumber(cell), goal.MostCells(order));
        double room = Math.Min(goal.MostCells(order) / 2, MostGradingGrowth * plan.CellCount + SpareCells);
        if (goal.Singular.Layered is not SingularSet edges)
        {
            if (!goal.Singular.HasStrongEdges)
                plan.LimitSizes(cell => Widest(cell.Exponent), room);
            return coarse.On(Balance.Restore(plan.Finish().Mesh), order);
        }
        bool hasRoom = plan.CellCount + plan.LayerCells / 2 < room;
        DistributedMesh mesh = plan.Finish().Mesh;
        double widest = Widest(edges.LeastExponent);
        bool isCoarse = mesh.Comm.Any(Indices.Any(mesh.Local.CellCount, cell => mesh.Local.Diameter(cell) > widest));
        return coarse.On(Balance.Restore(hasRoom && isCoarse ? LayerPlan.CutOnce(mesh, edges) : mesh), order);
    }

    /// <summary>
    /// A space that should meet the tolerance at once: the boundary resolved for the last mode, and the interior as
    /// coarse as the wavelength allows. Null if that does not fit.
    /// </summary>
    public Space? ForWaves()
    {
        MeshPlan? best = null;
        int bestOrder = 0;
        double leastWork = double.PositiveInfinity;
        for (int order = goal.HighestOrder; order >= goal.LowestOrder; order--)
        {
            double mostCells = Math.Min(goal.MostCells(order), leastWork / goal.Work(order));
            if (coarse.Mesh.CountCells() > mostCells)
                continue;
            if (PlanForWaves(order, mostCells) is not MeshPlan plan)
                break;

            // In a solid, a lower order often needs a second step for the interior, so it must halve the work.
            double work = plan.CellCount * goal.Work(order);
            double toBeat = bestOrder == goal.HighestOrder && !IsPlanar ? leastWork / 2 : leastWork;
            if (work < toBeat)
            {
                best = plan;
                bestOrder = order;
                leastWork = work;
            }
        }
        return best is null ? null : coarse.On(Balance.Restore(best.Finish().Mesh), bestOrder);
    }

    /// <summary>
    /// The radians along a cell of a line that leave a wave's eigenvalue with a relative error. That error is
    /// (p! / (2p)!)² (kh)^2p / (4p + 2), as in Ainsworth, "Discrete dispersion relation for hp-version finite element
    /// approximation at high wave number".
    /// </summary>
    public static double PhaseAcrossCell(int order, double error)
    {
        double ratio = 1;
        for (int k = order + 1; k <= 2 * order; k++)
            ratio *= k;
        return Math.Pow((4 * order + 2) * error * ratio * ratio, 0.5 / order);
    }

    private int SmallOrder()
    {
        long cells = coarse.Mesh.CountCells();
        bool LeavesRoom(int order) => cells <= goal.MostCells(order) / 2;
        int order = Math.Max(
            goal.LowestOrder,
            Math.Min(goal.HighestOrder, IsPlanar ? UsualOrderInPlane : UsualOrderInSolid)
        );
        while (order > goal.LowestOrder && (cells * Problem.UnknownsPerCell(order) > FewUnknowns || !LeavesRoom(order)))
            order--;

        // Past that size, a wavelength costs fewer unknowns at a higher order than on a finer mesh.
        Mesh mesh = coarse.Mesh.Local;
        double Radians(int cell) =>
            mesh.Diameter(cell) * Math.Max(frequency, Problem.MediumOf(mesh.Labels[cell]).Wavenumber);
        long TooWide(int at) =>
            coarse.Comm.Sum(
                (long)Indices.Where(mesh.CellCount, cell => Radians(cell) > Accuracy.WidestPhase(at)).Length
            );
        while (
            order < Math.Min(goal.HighestOrder, HighestSmallOrder)
            && TooWide(order) > FewCellsShare * cells
            && LeavesRoom(order + 1)
        )
            order++;
        return order;
    }

    /// <summary>Null if it needs more cells than allowed.</summary>
    private MeshPlan? PlanForWaves(int order, double mostCells)
    {
        double error = (IsPlanar ? AimInPlane : Goal.Aim) * goal.Tolerance / goal.CheckMargin(order);
        double phase = PhaseAcrossCell(order, error) * (IsPlanar ? 1 : FacetSlack);
        var plan = new MeshPlan(coarse.Mesh, goal.Singular, Problem);
        if (!plan.LimitSizes(cell => phase / Wavenumber(cell), mostCells, IsPlanar ? InwardSlack : 1))
            return null;

        // A mode spreads its energy along the whole boundary, so a corner holds only a share of it.
        double AtSingularity(CellSituation cell) =>
            cell.Exponent < SingularSet.StrongExponent && IsPlanar
                ? CornerReach
                    * order
                    * order
                    / frequency
                    * Math.Pow(error * frequency * Problem.Size, 0.5 / cell.Exponent)
                : Problem.Size;
        plan.LimitSizes(AtSingularity, goal.MostCells(order));
        return plan;
    }

    /// <summary>Of the quickest wave that a cell must carry.</summary>
    private double Wavenumber(CellSituation cell)
    {
        double ofMedium = cell.IsLit ? Problem.MediumOf(cell.Label).Wavenumber : 0;
        double ofModes = cell.OnBoundary || Problem.Mass.HasVolumeTerms ? frequency : 0;
        return Math.Max(ofMedium, ofModes);
    }
}
