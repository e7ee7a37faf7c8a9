using Stekloff.Algebra;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Problems.Stokes;
using Stekloff.Spaces;

namespace Stekloff.Methods;

/// <summary>
/// Scheme 1 of Yang, Jiang, Zhang, Wang and Bi, "A two-scale discretization scheme for mixed variational formulation of
/// eigenvalue problems". Eigenvalues near each other share one factorisation for their shifted solves, unless
/// multigrid can do without it.
/// </summary>
internal static class TwoScale
{
    /// <summary>The share of the coarse error that a quotient may keep.</summary>
    private const double MostLeft = 0.02;

    public static Outcome Solve(MethodRun run)
    {
        // Step 1: the eigenproblem on the coarse mesh. Its functions' errors reach the quotients unsquared.
        Spectrum coarse = run.SolveDirectly("coarse", run.Coarse, tolerance: 1e-11);

        // Steps 2 and 3: one shifted solve on the fine mesh for each eigenvalue, and its Rayleigh quotient.
        if (run.Case.Forecast.IteratesFlows && FlowScales.Solve(run, coarse, out int iterations) is Outcome flows)
        {
            run.Record("fine", flows.Space, flows.Values, iterations);
            return flows;
        }
        if (run.Case.Forecast.IteratesFlows)
        {
            const string Cause = "Multigrid does not reach these eigenvalues readily from this coarse mesh";
            const string WayOut = "Give a finer coarse mesh and fewer refinements.";
            if (run.Case.Forecast.Unknowns > run.SizeLimit(run.Coarse.Space.Element.Order).Unknowns)
                throw new UntrustedException($"{Cause}, and there is no memory to factorise the fine one. {WayOut}");
            run.Job.Warn($"{Cause}, so the fine one was factorised, which takes more memory. {WayOut}");
        }
        return Factorised(run, coarse);
    }

    private static Outcome Factorised(MethodRun run, Spectrum coarse)
    {
        Level fine = run.Leap();
        using var eigensolver = Eigensolver.On(run.Job, run.Problem, fine.Space, isWarm: true);
        Eigenpairs? pairs;
        using (var guesses = new Eigenpairs(coarse.Pairs.Values, fine.Prolong(coarse.Pairs.Functions)))
            pairs = eigensolver.ForEachGroup(guesses, group => Quotients(run, group));
        Outcome? outcome = pairs is null
            ? null
            : new Outcome(
                fine.Space,
                pairs.Values,
                coarse.Selection.Wanted(pairs.Values),
                run.Own(pairs).Functions.Copy
            );

        if (outcome is null || MayHaveBeenPassed(run, coarse, outcome))
        {
            Spectrum surveyed = run.Own(eigensolver.Find(run.Selection));
            run.Completeness = surveyed.Surroundings.Completeness;
            var direct = new Outcome(
                fine.Space,
                surveyed.Pairs.Values,
                surveyed.Selection.Wanted(surveyed.Pairs.Values),
                surveyed.Pairs.Functions.Copy
            );
            bool Agrees(int j) =>
                IsCloseEnough(run.Problem, outcome.Values[j], direct.Values[j], coarse.Pairs.Values[outcome.Wanted[j]]);
            if (outcome is null || !Indices.All(direct.Wanted.Length, Agrees))
            {
                run.Job.Warn(
                    "The coarse mesh does not show these eigenvalues in their order, so direct took the place "
                        + "of two-scale. Raise mesh.cells to use the scheme itself."
                );
                outcome = direct;
            }
        }

        run.Record("fine", fine.Space, outcome.Values);
        return outcome;
    }

    private static Eigenpairs? Quotients(MethodRun run, Continuation group)
    {
        Problem problem = run.Problem;
        Complex[] coarse = group.Guesses.Values;
        if (!group.Grow(1e-4))
            return null;
        using Block solutions = group.ShiftedSolutions();
        double[] norms = solutions.Norms();
        solutions.Scale(j => 1 / norms[j]);
        (Complex[] values, Dense vectors) = RayleighRitz.Quotients(
            problem,
            coarse,
            problem.Operator.Project(solutions),
            problem.Mass.Project(solutions)
        );

        // A coarse value that lies nearer some other fine eigenvalue leaves a large residual. Further iteration cures
        // that.
        Complex[] ritz = group.Values;
        int[] nearest = Assignment.Cheapest(values.Length, values.Length, (i, j) => (values[i] - ritz[j]).Magnitude);
        int[] poor = Indices.Where(values.Length, j => !IsCloseEnough(problem, values[j], ritz[nearest[j]], coarse[j]));
        if (poor.Length == 0)
            return new Eigenpairs(values, solutions.Times(vectors));

        using Eigenpairs? iterated = group.Converged(1e-6);
        if (iterated is null)
            return null;
        using Eigenpairs quotients = new(values, solutions.Times(vectors));
        using Eigenpairs both = Eigenpairs.Join([quotients, iterated]);
        nearest = Assignment.Cheapest(values.Length, values.Length, (i, j) =>
            Math.Sqrt((values[i] - iterated.Values[j]).Magnitude)
        );
        return both.Pick(Arrays.Of(values.Length, j => poor.Contains(j) ? values.Length + nearest[j] : j));
    }

    private static bool IsCloseEnough(Problem problem, Complex quotient, Complex fine, Complex coarse) =>
        (quotient - fine).Magnitude
        <= Math.Min(MostLeft * (coarse - fine).Magnitude, 1e-3 * problem.Scale(fine)) + 1e-7 * problem.Scale(fine);

    private static bool MayHaveBeenPassed(MethodRun run, Spectrum coarse, Outcome fine)
    {
        // The coarse mesh's own choice counts too: one of those that went through a pole has passed all the others.
        int[] moved = [.. fine.Wanted.Union(coarse.Wanted)];
        Complex[] before = coarse.Pairs.Values.At(moved);
        Complex[] after = fine.All.At(moved);
        return run.FirstOvertaken(coarse, before, after) >= 0;
    }
}
