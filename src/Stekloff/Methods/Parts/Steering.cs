using Stekloff.Adaptivity;
using Stekloff.Eigen;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>The choice of spaces and the watch on progress, which <c>auto</c> has for few modes and for many.</summary>
internal sealed class Steering(MethodRun run, SpaceChoice choice)
{
    private const string Unresolved = "the mesh does not resolve all the modes that could rank among them";

    public SpaceChoice Choice => choice;

    public Goal Goal => choice.Goal;

    public Progress Progress { get; } = new() { IsJumpKnown = run.Problem.Jump is not null };

    /// <summary>Collective.</summary>
    public static Steering For(MethodRun run, bool hasManyModes)
    {
        double tolerance = run.Settings.Tolerance!.Value;
        var singular = SingularSet.Of(run.Input, run.Problem, tolerance, mayLayer: !hasManyModes);
        var goal = new Goal(
            run.Problem,
            singular,
            tolerance,
            run.FixedOrder,
            run.Budget,
            IsWavy: hasManyModes || run.HasManyWaves
        );
        return new Steering(run, new SpaceChoice(run.Job, goal));
    }

    /// <summary>Collective.</summary>
    public Space FirstSpace() => choice.First(run.Coarse.Space, run.Input, run.Selection);

    /// <summary>Why more steps from a space would be wasted, or null.</summary>
    public string? Stall(Space space) => Progress.Obstacle(Goal, space.Unknowns, space.Element.Order);

    /// <summary>Says what was chosen, and doubts an outcome that falls short. Collective.</summary>
    /// <param name="chosen">The last space before the check.</param>
    /// <param name="obstacle">What stopped the refinement.</param>
    public Outcome Conclude(Outcome outcome, Space chosen, int steps, string obstacle, bool isChecked)
    {
        outcome = outcome with { Strategy = Describe(chosen, steps, isChecked) };
        if (!choice.IsResolved)
        {
            run.Job.Doubt(
                "The mesh is too coarse for these eigenvalues, so their error estimates cannot be trusted: "
                    + $"{choice.Obstacle}."
            );
            return outcome with { Completeness = Completeness.Unknown(Unresolved) };
        }
        double reached = Shortfall.Reached(run.Problem, outcome);
        if (!(reached <= Goal.Tolerance))
            Shortfall.Report(run, outcome, obstacle);
        else if (!isChecked)
            run.Job.Doubt($"The error estimates are rough, since there was no room to check them: {choice.Obstacle}.");

        // Values without one right digit are modes of the mesh, which can absorb more than any that it resolves.
        if (reached < 1 || !run.Selection.ByAbsorption)
            return outcome;
        return outcome with
        {
            Completeness = Completeness.Unknown($"{Unresolved}. Set eigenvalues.target to look in one place"),
        };
    }

    public void Write(BinaryWriter writer)
    {
        choice.Write(writer);
        Progress.Write(writer);
    }

    public void Read(BinaryReader reader)
    {
        choice.Read(reader);
        Progress.Read(reader);
    }

    private string Describe(Space space, int steps, bool isChecked)
    {
        string kind = run.Problem.Dimension == 2 ? "singular point" : "singular mesh edge";
        string grading =
            Goal.Singular.Count == 0 ? "" : $", graded towards {Text.Count(Goal.Singular.Count, kind)} as needed";
        if (space.Mesh.Layers is not null)
            grading += $", with layers along {Goal.Singular.Layered!.Count:N0} of them";
        int order = space.Element.Order - run.Problem.OrderOffset;
        long cells = space.Mesh.CountCells();
        string solver = run.Job.Solvers.HasIterated ? "preconditioned block iteration" : "block shift-and-invert";
        string check = isChecked ? $", checked at order {order + 1}" : "";
        if (isChecked && Goal.ReportsCheck)
            check += ", whose values are the ones given";
        return $"order {order} on {cells:N0} cells{grading}, in {Text.Count(steps, "adaptive step")}; "
            + $"{solver}{check}";
    }
}
