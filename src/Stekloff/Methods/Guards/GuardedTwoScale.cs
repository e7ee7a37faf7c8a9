using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Methods.Guards;

/// <summary>
/// The two-scale scheme, by the problem's own iteration where that pays. Otherwise it iterates poor quotients further,
/// and gives way to the direct method if the coarse mesh shows the eigenvalues in the wrong order.
/// </summary>
internal sealed class GuardedTwoScale(TwoScale scheme) : Guard(scheme)
{
    /// <summary>
    /// A quotient may keep this share of the coarse error, but no more than the next share of its eigenvalue.
    /// </summary>
    private const double MostLeft = 0.02;
    private const double MostError = 1e-3;

    /// <summary>The fine eigenvalue that a quotient is compared with is known to about this, relatively.</summary>
    private const double ComparisonError = 1e-7;

    /// <summary>On the functions that replace poor ones. Their eigenvalues get its square.</summary>
    private const double IterationTolerance = 1e-6;

    public override double Bytes(Sizes sizes) =>
        sizes.PayingIteration is IShiftedIteration iteration
            ? sizes.Model.FactorisedBytes(sizes.CoarseCells, sizes.Order)
                + iteration.Bytes(sizes.Model, sizes.FineCells, sizes.Order)
            : sizes.Model.FactorisedBytes(sizes.FineCells, sizes.Order);

    public override Outcome Solve(MethodRun run)
    {
        Followed coarse = CoarseEigenproblem.Solve(run, TwoScale.CoarseTolerance);
        if (run.Sizes.PayingIteration is not IShiftedIteration iteration)
            return WithEigensolver(run, coarse);
        run.Job.Solvers.HasIterated = true;
        if (IterativeTwoScale.Solve(run, coarse, iteration) is Outcome iterated)
            return iterated;

        const string Cause = "Multigrid does not reach these eigenvalues readily from this coarse mesh";
        const string WayOut = "Give a finer coarse mesh and fewer refinements.";
        if (!IterativeTwoScale.CanFactorise(run))
            throw new UntrustedException($"{Cause}, and there is no memory to factorise the fine one. {WayOut}");
        run.Job.Warn($"{Cause}, so the fine one was factorised, which takes more memory. {WayOut}");
        return WithEigensolver(run, coarse);
    }

    private static Outcome WithEigensolver(MethodRun run, Followed coarse)
    {
        Level fine = run.Levels.LeapToFinest();
        using var eigensolver = Eigensolver.On(run.Job, run.Problem, fine.Space, isWarm: true);
        Outcome? outcome = TwoScale.SolveFine(run, coarse, fine, eigensolver, group =>
            GoodQuotients(run.Problem, group)
        );
        if (outcome is null || MayHaveBeenPassed(run, coarse, outcome))
            outcome = ConfirmOrReplace(run, coarse, outcome, run.Own(eigensolver.Find(run.Selection)));
        run.Journal.Record("fine", fine.Space, outcome.Values);
        return outcome;
    }

    /// <summary>
    /// A coarse value that lies nearer some other fine eigenvalue leaves a poor quotient. Further iteration cures that.
    /// </summary>
    private static Eigenpairs? GoodQuotients(Problem problem, Continuation group)
    {
        if (TwoScale.Quotients(problem, group) is not Eigenpairs quotients)
            return null;
        Complex[] values = quotients.Values;
        int count = values.Length;
        Complex[] ritz = group.Values;
        int[] nearest = Assignment.Cheapest(count, count, (i, j) => (values[i] - ritz[j]).Magnitude);
        int[] poor = Indices.Where(count, j =>
            !IsCloseEnough(problem, values[j], ritz[nearest[j]], group.Guesses.Values[j])
        );
        if (poor.Length == 0)
            return quotients;

        using Eigenpairs mended = quotients;
        using Eigenpairs? iterated = group.Converged(IterationTolerance);
        if (iterated is null)
            return null;
        // The root lets the good quotients keep their own matches, however far the poor ones are from theirs.
        nearest = Assignment.Cheapest(count, count, (i, j) => Math.Sqrt((values[i] - iterated.Values[j]).Magnitude));
        using var both = Eigenpairs.Join([mended, iterated]);
        return both.Pick(Arrays.Of(count, j => poor.Contains(j) ? count + nearest[j] : j));
    }

    /// <param name="direct">The fine mesh's own eigenpairs.</param>
    private static Outcome ConfirmOrReplace(MethodRun run, Followed coarse, Outcome? outcome, Spectrum direct)
    {
        bool Agrees(int j) =>
            IsCloseEnough(
                run.Problem,
                outcome.Values[j],
                direct.WantedValues[j],
                coarse.Pairs.Values[outcome.Wanted[j]]
            );
        if (outcome is null || !Indices.All(direct.Wanted.Length, Agrees))
        {
            run.Job.Warn(
                "The coarse mesh does not show these eigenvalues in their order, so direct took the place of "
                    + "two-scale. Raise mesh.cells to use the scheme itself."
            );
            Block functions = direct.Pairs.Functions;
            outcome = Outcome.From(coarse, functions.Space, direct.Pairs.Values, direct.Wanted, functions.Copy);
        }
        return outcome with { Completeness = direct.Surroundings.Completeness };
    }

    private static bool IsCloseEnough(Problem problem, Complex quotient, Complex fine, Complex coarse)
    {
        double allowed = Math.Min(MostLeft * (coarse - fine).Magnitude, MostError * problem.Scale(fine));
        return (quotient - fine).Magnitude <= allowed + ComparisonError * problem.Scale(fine);
    }

    private static bool MayHaveBeenPassed(MethodRun run, Followed coarse, Outcome fine)
    {
        // The coarse mesh's own choice counts too: one of those that went through a pole has passed all the others.
        int[] moved = [.. fine.Wanted.Union(coarse.Wanted)];
        return CoarseMeshCheck.FirstOvertaken(run, coarse, coarse.Pairs.Values.At(moved), fine.All.At(moved)) >= 0;
    }
}
