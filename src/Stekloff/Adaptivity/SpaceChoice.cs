using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Methods;
using Stekloff.Problems;

namespace Stekloff.Adaptivity;

/// <summary>Picks the orders and meshes of the <c>auto</c> method, within its limits. Every method is collective.</summary>
internal sealed class SpaceChoice(MethodRun run)
{
    /// <summary>The survey of the whole spectrum is the dearest solve for its size, so the first space is about this small.</summary>
    private const double SurveyUnknowns = 6000;

    private readonly Problem _problem = run.Problem;
    private readonly int _dimension = run.Input.Dimension;
    private readonly SingularSet _singular = new(run.Input, run.Problem);

    private readonly double _waviness = run.Problem.Waviness(run.Selection, MeshMeasures.Of(run.Input with { Curvature = null }));

    /// <summary>Whether the first space had room for the wavelength and for the eigenfunctions asked for.</summary>
    public bool IsResolved { get; set; } = true;

    /// <summary>Why the last refinement that was refused could not be made.</summary>
    public string Obstacle { get; set; } = Accuracy.RoundOff;

    private int LowestOrder => run.FixedOrder ?? 1 + _problem.OrderOffset;

    /// <summary>Beyond this, cutting cells gains digits more cheaply than a higher degree does.</summary>
    private int HighestOrder
    {
        get
        {
            double digits = -Math.Log10(run.Settings.Tolerance!.Value);
            return run.FixedOrder ?? (int)(_dimension == 2 ? Math.Clamp(0.7 * digits + 1.5, 4, 8) : Math.Clamp(0.75 * digits + 2.1, 4, 7));
        }
    }

    /// <summary>
    /// What turns the change from one more degree into an error estimate. At a singular point that degree leaves
    /// (p / (p + 1))^(4α) of the error, and elsewhere far less. The factor 3 allows for errors of opposite signs.
    /// </summary>
    public double CheckMargin(int order) =>
        3 * _problem.Caution / (1 - Math.Max(0.5, Math.Pow(order / (order + 1.0), 4 * _singular.LeastExponent)));

    /// <summary>A small space that resolves the wavelength, the eigenfunctions asked for and the strong singularities.</summary>
    public Space First()
    {
        using Phase phase = run.Job.Begin("refine");
        Space start = run.Coarse.Space;
        long cells = start.Mesh.CellCount;
        int order = Math.Max(LowestOrder, Math.Min(HighestOrder, _dimension == 2 ? 4 : 3));
        while (order > LowestOrder && (cells * _problem.UnknownsPerCell(order) > SurveyUnknowns || cells > 0.5 * MostCells(order)))
            order--;

        // Past the survey's size, a wavelength costs fewer unknowns at a higher order than on a finer mesh.
        double longest = start.Comm.Max(start.Mesh.Local.LongestEdge()),
            size = _problem.Size;
        while (order < Math.Min(HighestOrder, 6) && longest > Widest(order, onBoundary: true) && cells < 0.5 * MostCells(order + 1))
            order++;

        double AtSingularity(double exponent, bool _) =>
            exponent < 0.9 ? size * Math.Max(1e-6, Math.Pow(order * order * (_dimension == 2 ? 2e-4 : 2e-2), 0.5 / exponent)) : size;
        var plan = new MeshPlan(start.Mesh, _singular, _problem.NarrowestCell);
        if (!plan.LimitSizes((_, onBoundary) => Widest(order, onBoundary), MostCells(order)))
            (Obstacle, IsResolved) = (run.SizeLimit(order + 1).Obstacle, false);
        plan.LimitSizes(AtSingularity, Math.Min(0.5 * MostCells(order), 4 * plan.CellCount + 2000));
        return start.On(Balance.Restore(plan.Finish().Mesh), order);
    }

    /// <summary>The next space, predicted to divide the weighted error by a factor. Null if there is no room for one.</summary>
    public (Space, Lineage)? Next(Space space, Indicators indicators, double[] weights, double reduction)
    {
        using Phase phase = run.Job.Begin("refine");
        var plan = new MeshPlan(space.Mesh, _singular, _problem.NarrowestCell);
        int order = space.Element.Order;
        long cells = space.Mesh.CellCount;
        plan.StartFrom(indicators.ByCell(indicators.Errors, weights), indicators.ByCell(indicators.Energies, weights), order);
        double goal = reduction * plan.PredictedError;
        while (order < HighestOrder && plan.SmoothErrorAt(order) > goal && cells < 0.7 * MostCells(order + 1))
            order++;
        plan.RaiseOrder(order);
        goal *= CheckMargin(space.Element.Order) / CheckMargin(order);

        // Predictions that reach too far are poor, and cost most when they overshoot.
        plan.Reach(goal, Math.Min(MostCells(order), 6 * cells + 2000));
        if (order == space.Element.Order && plan.CellCount < 1.02 * cells && plan.PredictedError > 2 * goal)
        {
            Obstacle = cells > 0.3 * MostCells(order) ? run.SizeLimit(order + 1).Obstacle : Accuracy.RoundOff;
            return null;
        }
        (DistributedMesh mesh, Lineage lineage) = plan.Finish();
        Space next = space.On(mesh, order);
        return Fits(next.Unknowns * Math.Pow((order + 1.0) / order, _dimension), order + 1) ? (next, lineage) : null;
    }

    /// <summary>The same mesh at the next order, or null if there is no room for that.</summary>
    public Space? Richer(Space space)
    {
        using Phase phase = run.Job.Begin("refine");
        Space richer = space.On(space.Mesh, space.Element.Order + 1);
        return Fits(richer.Unknowns, richer.Element.Order) ? richer : null;
    }

    public string Describe(Space space, int steps)
    {
        string hinge = _dimension == 2 ? "point" : "edge";
        string grading =
            _singular.Count == 0 ? "" : $", graded towards {_singular.Count} singular {hinge}{(_singular.Count > 1 ? "s" : "")} as needed";
        int order = space.Element.Order - _problem.OrderOffset;
        return $"order {order} on {space.Mesh.CellCount:N0} cells{grading}, in {steps} adaptive step{(steps == 1 ? "" : "s")}; "
            + $"block shift-and-invert, checked at order {order + 1}";
    }

    private double Widest(int order, bool onBoundary) =>
        Math.Min(
            Accuracy.WidestCell(_problem, order),
            onBoundary || _problem.Mass.HasVolumeTerms ? (order - 0.5) / _waviness : double.PositiveInfinity
        );

    /// <summary>Leaves room for the check at the next order, and for the nodes on the boundary.</summary>
    private double MostCells(int order) => 0.8 * run.SizeLimit(order + 1).Unknowns / _problem.UnknownsPerCell(order + 1);

    private bool Fits(double unknowns, int order)
    {
        SizeLimit limit = run.SizeLimit(order);
        Obstacle = unknowns > limit.Unknowns ? limit.Obstacle : Obstacle;
        return unknowns <= limit.Unknowns;
    }
}
