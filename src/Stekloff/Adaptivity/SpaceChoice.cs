using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Meshes;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>
/// Picks the orders and meshes of the <c>auto</c> method, within its limits. Every method is collective.
/// </summary>
internal sealed class SpaceChoice(MethodRun run, bool hasManyModes = false)
{
    /// <summary>
    /// Establishing the order of the spectrum is the dearest solve for its size, so the first space is about this
    /// small.
    /// </summary>
    private const double FirstUnknowns = 6000;

    /// <summary>From this many unknowns on, a step costs far more than planning it at several orders.</summary>
    private const double WorthComparing = 30_000;

    /// <summary>A step aims this far below what the check would accept, since its prediction is rough.</summary>
    public const double Aim = 0.5;

    /// <summary>
    /// In the plane, a first space aims lower: that costs a tenth more cells, and a miss doubles the work.
    /// </summary>
    private const double FirstAim = 0.1;

    /// <summary>
    /// By how much a simplex's longest edge may exceed what a line needs for a wave, as measured on polygons and balls.
    /// In the plane, this holds for the edges that leave the boundary.
    /// </summary>
    private const double InwardSlack = 1.38;
    private const double FacetSlack = 1.25;

    /// <summary>Singular points with a smaller α than this are graded towards from the start.</summary>
    private const double StrongExponent = 0.9;

    private readonly Problem _problem = run.Problem;
    private readonly int _dimension = run.Input.Dimension;
    private readonly SingularSet _singular = new(run.Input, run.Problem);

    private readonly double _boundaryFrequency = run.Problem.BoundaryFrequency(
        run.Selection,
        MeshMeasures.Of(Straightened(run.Input))
    );

    /// <summary>Whether the first space had room for the wavelength and for the eigenfunctions asked for.</summary>
    public bool IsResolved { get; set; } = true;

    /// <summary>Why the last refinement that was refused could not be made.</summary>
    public string Obstacle { get; set; } = Accuracy.RoundOff;

    /// <summary>
    /// Whether the work lies in resolving many waves, which a high order does with the fewest unknowns.
    /// </summary>
    private bool IsWavy => hasManyModes || run.Case.Waves.AreMany;

    private int LowestOrder => run.FixedOrder ?? 1 + _problem.OrderOffset;

    /// <summary>Beyond this, cutting cells gains digits more cheaply than a higher degree does.</summary>
    private int HighestOrder
    {
        get
        {
            double digits = -Math.Log10(run.Settings.Tolerance!.Value);
            if (IsWavy && !_problem.Mass.HasVolumeTerms)
                return run.FixedOrder
                    ?? (int)(_dimension == 2 ? Math.Clamp(digits + 3, 6, 11) : Math.Clamp(0.5 * digits + 5.1, 6, 8));
            return run.FixedOrder
                ?? (int)(
                    _dimension == 2 ? Math.Clamp(0.7 * digits + 1.5, 4, 8) : Math.Clamp(0.75 * digits + 2.1, 4, 7)
                );
        }
    }

    /// <summary>
    /// What turns the change from one more degree into an error estimate. At a singular point that degree leaves
    /// (p / (p + 1))^(4α) of the error, and elsewhere far less. The factor 3 allows for errors of opposite signs.
    /// </summary>
    public double CheckMargin(int order) =>
        3 * _problem.Caution / (1 - Math.Max(0.5, Math.Pow(order / (order + 1.0), 4 * _singular.LeastExponent)));

    public Space First() => (IsWavy ? ForWaves() : null) ?? Small();

    /// <summary>
    /// A small space that resolves the wavelength, the eigenfunctions asked for and the strong singularities.
    /// </summary>
    private Space Small()
    {
        using Phase phase = run.Job.Begin("refine");
        Space start = run.Coarse.Space;
        long cells = start.Mesh.CellCount;
        int order = Math.Max(LowestOrder, Math.Min(HighestOrder, _dimension == 2 ? 4 : 3));
        while (
            order > LowestOrder
            && (cells * _problem.UnknownsPerCell(order) > FirstUnknowns || cells > 0.5 * MostCells(order))
        )
            order--;

        // Past that size, a wavelength costs fewer unknowns at a higher order than on a finer mesh.
        Mesh mesh = start.Mesh.Local;
        double Radians(int cell) =>
            mesh.Diameter(cell) * Math.Max(_boundaryFrequency, _problem.MediumOf(mesh.Labels[cell]).Wavenumber);
        double radians = start.Comm.Max(mesh.CellCount > 0 ? Indices.UpTo(mesh.CellCount).Max(Radians) : 0);
        double size = _problem.Size;
        while (
            order < Math.Min(HighestOrder, 6)
            && radians > Accuracy.WidestPhase(order)
            && cells < 0.5 * MostCells(order + 1)
        )
            order++;

        double AtSingularity(CellSituation cell) =>
            cell.Exponent < StrongExponent
                ? size * Math.Max(1e-6, Math.Pow(order * order * (_dimension == 2 ? 2e-4 : 2e-2), 0.5 / cell.Exponent))
                : size;
        var plan = new MeshPlan(start.Mesh, _singular, _problem);
        if (!plan.LimitSizes(cell => Accuracy.WidestPhase(order) / Wavenumber(cell), MostCells(order)))
        {
            Obstacle = run.SizeLimit(order + 1).Obstacle;
            IsResolved = false;
        }
        plan.LimitSizes(AtSingularity, Math.Min(0.5 * MostCells(order), 4 * plan.CellCount + 2000));
        return start.On(Balance.Restore(plan.Finish().Mesh), order);
    }

    /// <summary>
    /// A space that should meet the tolerance at once: the boundary resolved for the last mode, and the interior as
    /// coarse as the wavelength allows. Null if that does not fit.
    /// </summary>
    private Space? ForWaves()
    {
        using Phase phase = run.Job.Begin("refine");
        MeshPlan? best = null;
        int bestOrder = 0;
        double leastWork = double.PositiveInfinity;
        for (int order = HighestOrder; order >= LowestOrder; order--)
        {
            double error = (_dimension == 2 ? FirstAim : Aim) * run.Settings.Tolerance!.Value / CheckMargin(order);
            double phaseAcross = PhaseAcrossCell(order, error) * (_dimension == 2 ? 1 : FacetSlack);
            double mostCells = Math.Min(MostCells(order), leastWork / Work(order));
            if (run.Coarse.Space.Mesh.CellCount > mostCells)
                continue;
            var plan = new MeshPlan(run.Coarse.Space.Mesh, _singular, _problem);
            if (!plan.LimitSizes(cell => phaseAcross / Wavenumber(cell), mostCells, _dimension == 2 ? InwardSlack : 1))
                break;

            // A mode spreads its energy along the whole boundary, so a corner holds only a share of it.
            double AtSingularity(CellSituation cell) =>
                cell.Exponent < StrongExponent && _dimension == 2
                    ? 0.1
                        * order
                        * order
                        / _boundaryFrequency
                        * Math.Pow(error * _boundaryFrequency * _problem.Size, 0.5 / cell.Exponent)
                    : _problem.Size;
            plan.LimitSizes(AtSingularity, MostCells(order));

            // In a solid, a lower order often needs a second step for the interior, so it must halve the work.
            double work = plan.CellCount * Work(order);
            if (work < (bestOrder == HighestOrder && _dimension == 3 ? 0.5 : 1) * leastWork)
            {
                best = plan;
                bestOrder = order;
                leastWork = work;
            }
        }
        return best is null ? null : run.Coarse.Space.On(Balance.Restore(best.Finish().Mesh), bestOrder);
    }

    /// <summary>
    /// For each cell. The check at the next order costs the most, and its factors fill in faster than its unknowns
    /// grow.
    /// </summary>
    private double Work(int order) => Math.Pow(order + 1, _dimension + 0.5);

    /// <summary>
    /// The next space, predicted to divide the weighted error by a factor. Null if there is no room for one.
    /// </summary>
    public (Space, Lineage)? Next(Space space, Indicators indicators, double[] weights, double reduction)
    {
        using Phase phase = run.Job.Begin("refine");
        long cells = space.Mesh.CellCount;
        double[] errors = indicators.ByCell(indicators.Errors, weights);
        double[] energies = indicators.ByCell(indicators.Energies, weights);
        MeshPlan Start()
        {
            var start = new MeshPlan(space.Mesh, _singular, _problem);
            start.StartFrom(errors, energies, space.Element.Order);
            return start;
        }
        MeshPlan plan = Start();
        double plainGoal = reduction * plan.PredictedError;
        double Goal(int order) => plainGoal * CheckMargin(space.Element.Order) / CheckMargin(order);
        MeshPlan Carry(MeshPlan start, int order)
        {
            // Predictions that reach too far are poor, and cost most when they overshoot.
            start.RaiseOrder(order);
            start.Reach(Goal(order), Math.Min(MostCells(order), 6 * cells + 2000));
            return start;
        }

        int order = space.Element.Order;
        while (order < HighestOrder && plan.SmoothErrorAt(order) > plainGoal && cells < 0.7 * MostCells(order + 1))
            order++;
        plan = Carry(plan, order);

        // Where a few cells hold the error, as beside a small hole, cutting those costs less than a degree in all.
        while (order > space.Element.Order && plan.CellCount * _problem.UnknownsPerCell(order) > WorthComparing)
        {
            MeshPlan lower = Carry(Start(), order - 1);
            if (
                lower.PredictedError > Goal(order - 1)
                || lower.CellCount * Work(order - 1) > plan.CellCount * Work(order)
            )
                break;
            plan = lower;
            order = order - 1;
        }
        if (order == space.Element.Order && plan.CellCount < 1.02 * cells && plan.PredictedError > 2 * Goal(order))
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

    /// <summary>Says what was chosen, and doubts an outcome that falls short.</summary>
    /// <param name="obstacle">What stopped the refinement.</param>
    public void Conclude(Outcome outcome, int steps, string obstacle, bool isChecked)
    {
        double tolerance = run.Settings.Tolerance!.Value;
        run.Strategy = Describe(outcome.Space, steps);
        if (!IsResolved)
        {
            run.Completeness = Completeness.Unknown(
                "the mesh does not resolve all the modes that could rank among them"
            );
            run.Job.Doubt(
                $"The mesh is too coarse for these eigenvalues, so their error estimates cannot be trusted: {Obstacle}."
            );
        }
        else if (!(Accuracy.Reached(_problem, outcome) <= tolerance))
        {
            Accuracy.ReportShortfall(run.Job, _problem, tolerance, outcome, obstacle);
        }
        else if (!isChecked)
        {
            run.Job.Doubt($"The error estimates are rough, since there was no room to check them: {Obstacle}.");
        }
    }

    /// <summary>
    /// The radians along a cell of a line that leave a wave's eigenvalue with a relative error. That error is
    /// (p! / (2p)!)² (kh)^2p / (4p + 2), as in Ainsworth, "Discrete dispersion relation for hp-version finite element
    /// approximation at high wave number".
    /// </summary>
    private static double PhaseAcrossCell(int order, double error)
    {
        double ratio = 1;
        for (int k = order + 1; k <= 2 * order; k++)
            ratio *= k;
        return Math.Pow((4 * order + 2) * error * ratio * ratio, 0.5 / order);
    }

    /// <summary>Cells are measured before any curvature is applied, so the boundary must be too.</summary>
    private static Mesh Straightened(Mesh mesh) =>
        mesh with
        {
            Coordinates = mesh.Curvature?.StraightCoordinates ?? mesh.Coordinates,
            Curvature = null,
        };

    private string Describe(Space space, int steps)
    {
        string edge = _dimension == 2 ? "point" : "edge";
        string grading =
            _singular.Count == 0
                ? ""
                : $", graded towards {_singular.Count} singular {edge}{(_singular.Count > 1 ? "s" : "")} as needed";
        int order = space.Element.Order - _problem.OrderOffset;
        return $"order {order} on {space.Mesh.CellCount:N0} cells{grading}, in {steps} adaptive "
            + $"step{(steps == 1 ? "" : "s")}; "
            + $"block shift-and-invert, checked at order {order + 1}";
    }

    /// <summary>Of the quickest wave that a cell must carry.</summary>
    private double Wavenumber(CellSituation cell) =>
        Math.Max(
            cell.IsLit ? _problem.MediumOf(cell.Label).Wavenumber : 0,
            cell.OnBoundary || _problem.Mass.HasVolumeTerms ? _boundaryFrequency : 0
        );

    /// <summary>Leaves room for the check at the next order, and for the nodes on the boundary.</summary>
    private double MostCells(int order) =>
        0.8 * run.SizeLimit(order + 1).Unknowns / _problem.UnknownsPerCell(order + 1);

    private bool Fits(double unknowns, int order)
    {
        SizeLimit limit = run.SizeLimit(order);
        Obstacle = unknowns > limit.Unknowns ? limit.Obstacle : Obstacle;
        return unknowns <= limit.Unknowns;
    }
}
