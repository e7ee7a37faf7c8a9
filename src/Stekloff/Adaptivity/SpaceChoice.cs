using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>
/// Picks the orders and meshes of <c>auto</c>, and remembers what limited them. Every method is collective.
/// </summary>
internal sealed class SpaceChoice(Job job, Goal goal)
{
    /// <summary>From this many unknowns on, a step costs far more than planning it at several orders.</summary>
    private const double WorthComparing = 30_000;

    /// <summary>
    /// A step may multiply the cells by this, and add some. Predictions that reach further are poor, and cost most when
    /// they overshoot.
    /// </summary>
    private const int MostGrowth = 6;
    private const int SpareCells = 2000;

    /// <summary>
    /// A plan that keeps its order and multiplies the cells by less than this has found nothing to cut.
    /// </summary>
    private const double LeastGrowth = 1.02;

    /// <summary>
    /// A higher order must leave room for some more cells, so the present ones may fill this share of it.
    /// </summary>
    private const double MostFilledToRaise = 0.7;

    /// <summary>
    /// A step that fails with this share of the room filled is blamed on the room, and not on rounding.
    /// </summary>
    private const double NearlyFull = 0.3;

    public Goal Goal => goal;

    /// <summary>Whether the first space had room for the wavelength and for the eigenfunctions asked for.</summary>
    public bool IsResolved { get; private set; } = true;

    /// <summary>Why the last refinement that was refused could not be made.</summary>
    public string Obstacle { get; private set; } = Accuracy.RoundOff;

    /// <param name="coarse">On the input mesh.</param>
    /// <param name="input">That mesh, whole.</param>
    public Space First(Space coarse, Mesh input, Selection selection)
    {
        using Phase phase = job.Begin("refine");
        // Cells are measured before any curvature is applied, so the boundary must be too.
        Mesh straight = input with
        {
            Coordinates = input.Curvature?.StraightCoordinates ?? input.Coordinates,
            Curvature = null,
        };
        var first = new FirstSpace(goal, coarse, goal.Problem.BoundaryFrequency(selection, MeshMeasures.Of(straight)));
        if (goal.IsWavy && first.ForWaves() is Space forWaves)
            return forWaves;

        Space small = first.Small(out bool isResolved);
        IsResolved = isResolved;
        if (!isResolved)
            Obstacle = goal.Budget.At(small.Element.Order + 1).Obstacle;
        return small;
    }

    /// <summary>
    /// The next space, predicted to multiply the weighted error by a factor. Null if there is no room for one.
    /// </summary>
    /// <param name="weights">For each wanted eigenvalue.</param>
    public Level? Next(Space space, Indicators indicators, double[] weights, double reduction)
    {
        using Phase phase = job.Begin("refine");
        long cells = space.Mesh.CountCells();
        int oldOrder = space.Element.Order;
        double[] errors = indicators.ByCell(indicators.Errors, weights);
        double[] energies = indicators.ByCell(indicators.Energies, weights);
        MeshPlan Uncut()
        {
            var uncut = new MeshPlan(space.Mesh, goal.Singular, goal.Problem);
            uncut.StartFrom(errors, energies, oldOrder);
            return uncut;
        }

        MeshPlan plan = Uncut();
        double target = reduction * plan.PredictedError;
        double TargetAt(int order) => target * goal.CheckMargin(oldOrder) / goal.CheckMargin(order);
        MeshPlan Cut(MeshPlan uncut, int order)
        {
            uncut.RaiseOrder(order);
            uncut.Reach(TargetAt(order), Math.Min(goal.MostCells(order), MostGrowth * cells + SpareCells));
            return uncut;
        }

        // The order removes the smooth part of the error, and cuts remove the rest.
        int order = oldOrder;
        while (
            order < goal.HighestOrder
            && plan.SmoothErrorAt(order) > target
            && cells < MostFilledToRaise * goal.MostCells(order + 1)
        )
            order++;
        plan = Cut(plan, order);

        // A dear plan is compared with its neighbours. Where a few cells hold the error, cutting those costs less than
        // a degree in all. In a solid, cuts spread so far that one degree past the usual can cost less than they do.
        bool TryOrder(int other)
        {
            if (plan.CellCount * goal.Problem.UnknownsPerCell(order) <= WorthComparing)
                return false;
            MeshPlan rival = Cut(Uncut(), other);
            if (
                rival.PredictedError > TargetAt(other)
                || rival.CellCount * goal.Work(other) > plan.CellCount * goal.Work(order)
            )
                return false;
            plan = rival;
            order = other;
            return true;
        }
        bool mayRise = goal.Problem.Dimension == 3 && goal.FixedOrder is null && order == goal.HighestOrder;
        bool hasRisen = mayRise && cells < MostFilledToRaise * goal.MostCells(order + 1) && TryOrder(order + 1);
        bool mayFall = !hasRisen;
        while (mayFall && order > oldOrder)
            mayFall = TryOrder(order - 1);

        if (
            order == oldOrder
            && plan.CellCount < LeastGrowth * cells
            && plan.PredictedError > TargetAt(order) / Goal.Aim
        )
        {
            Obstacle =
                cells > NearlyFull * goal.MostCells(order) ? goal.Budget.At(order + 1).Obstacle : Accuracy.RoundOff;
            return null;
        }
        (DistributedMesh mesh, Lineage lineage) = plan.Finish();
        Level next = new Level(space).Child(mesh, lineage, order);
        double checkUnknowns = next.Space.Unknowns * Math.Pow((order + 1.0) / order, goal.Problem.Dimension);
        return Fits(checkUnknowns, order + 1) ? next : null;
    }

    /// <summary>The same mesh at the next order, or null if there is no room for that.</summary>
    public Level? Richer(Space space)
    {
        using Phase phase = job.Begin("refine");
        Level richer = new Level(space).Raise(space.Element.Order + 1);
        return Fits(richer.Space.Unknowns, richer.Space.Element.Order) ? richer : null;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(IsResolved);
        writer.Write(Obstacle);
    }

    public void Read(BinaryReader reader)
    {
        IsResolved = reader.ReadBoolean();
        Obstacle = reader.ReadString();
    }

    private bool Fits(double unknowns, int order)
    {
        SizeLimit limit = goal.Budget.At(order);
        if (unknowns > limit.Unknowns)
            Obstacle = limit.Obstacle;
        return unknowns <= limit.Unknowns;
    }
}
