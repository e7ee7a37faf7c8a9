using Stekloff.Adaptivity;
using Stekloff.Cases;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Session;
using Stekloff.Solvers.Plans;
using Stekloff.Spaces;

namespace Stekloff.Studies;

/// <summary>
/// Solves cases that differ only in their coefficients, each from the mesh and the eigenfunctions of the one before.
/// The first case's eigenvalues define the branches, which then keep their places. Collective throughout.
/// </summary>
internal sealed class BranchWalker(Job job) : IDisposable
{
    /// <summary>On the functions: enough for all digits, and enough to tell the branches apart.</summary>
    private const double Solving = 2e-7;
    private const double Walking = 1e-4;

    /// <summary>Of a method's own tolerance. An iteration pays for every digit, so it leaves this much.</summary>
    private const double UnconvergedShare = 1e-4;

    private Hierarchy? _levels;
    private WarmStart? _last;

    /// <summary>How many of the pairs are branches or may mix with them. The rest are their companions.</summary>
    private int _branches;

    /// <summary>
    /// Branches that have been copies of each other since the first case, so that their order is still open.
    /// </summary>
    private List<List<int>> _ties = [];

    public Solution Solve(PreparedCase prepared)
    {
        _levels ??= prepared.Distribute(job);
        if (_last is not null)
            Keep(Carried(prepared, ToleranceFor(prepared)), _last.Factors);
        WarmStart? start = _last is null
            ? null
            : _last with
            {
                Pairs = _last.Pairs with { Pairs = _last.Pairs.Pairs.Copy() },
            };
        MethodRun run = prepared.NewRun(job, _levels, start);
        try
        {
            var solution = Solution.Solve(prepared, run);
            (Followed left, double[]? factors) = solution.Outcome.WarmStart();
            Followed branches = start is null
                ? Begin(prepared, left, solution.Outcome.Values)
                : left with
                {
                    Pairs = left.Pairs.Copy(),
                };
            Keep(branches, factors);
            return solution;
        }
        catch (Exception error) when (error is UntrustedException or InputException)
        {
            run.Dispose();
            start?.Pairs.Dispose();
            throw;
        }
    }

    /// <summary>Passes through a case, if possible without solving it in full.</summary>
    /// <param name="accepts">Sees the branches' values there, and may refuse the step.</param>
    public void Walk(PreparedCase prepared, Predicate<Complex[]>? accepts = null)
    {
        if (_last is null)
        {
            Solve(prepared).Dispose();
            return;
        }

        List<List<int>> ties = _ties;
        Followed next = Carried(prepared, Walking);
        if (accepts?.Invoke(next.WantedValues) != false)
        {
            Keep(next, _last.Factors);
            return;
        }

        _ties = ties;
        next.Dispose();
    }

    public void Dispose() => _last?.Pairs.Dispose();

    private bool IsIterated(Followed pairs) =>
        IterationPlan.For(job, pairs.Space, pairs.Asked.Pencil.Operators, modes: pairs.Asked.Count) is not null;

    /// <summary>On the functions, whose errors the eigenvalues have squared.</summary>
    private double ToleranceFor(PreparedCase prepared) =>
        prepared.Method.Traits.ChoosesOrder && IsIterated(_last!.Pairs)
            ? Math.Max(Solving, Math.Sqrt(UnconvergedShare * prepared.Definition.Method.Tolerance!.Value))
            : Solving;

    private void Keep(Followed pairs, double[]? factors)
    {
        _last?.Pairs.Dispose();
        _last = new WarmStart(pairs, factors);
    }

    /// <summary>
    /// The pairs behind the first case's eigenvalues, in their order, then any close enough to mix with them, and then
    /// any companions that an iteration needs.
    /// </summary>
    private Followed Begin(PreparedCase prepared, Followed found, Complex[] wanted)
    {
        Problem problem = prepared.Problem;
        Complex[] values = found.Pairs.Values;
        int[] columns = Array.TrueForAll(wanted, values.Contains)
            ? found.Wanted
            : Assignment.Cheapest(wanted.Length, values.Length, (i, j) =>
                Math.Pow((wanted[i] - values[j]).Magnitude, 2)
            );
        bool IsClose(int j) =>
            !columns.Contains(j)
            && Array.Exists(columns, w => Tracker.AreWithin(Tracker.Mixing, problem, values[j], values[w]));
        int[] branches = [.. columns, .. Indices.Where(values.Length, IsClose)];
        int[] companions = found.Asked.HasCompanions && IsIterated(found) ? Indices.UpTo(values.Length) : [];
        Eigenpairs pairs = found.Pairs.Pick([.. branches.Union(companions)]);
        _branches = branches.Length;
        _ties = Tracker.Groups(Tracker.Copies, problem, values.At(branches));
        return Followed.AsBranches(prepared.Selection, pairs);
    }

    private Followed Carried(PreparedCase prepared, double tolerance)
    {
        Followed last = _last!.Pairs;
        Problem problem = prepared.Problem;
        using Eigenpairs start = Resolving(prepared, last.Pairs);
        Pencil PencilAt(double share) => problem.From(last.Asked.Pencil, share);
        using Eigenpairs pairs = new Homotopy(job, PencilAt, tolerance, _branches).Carry(start)
            ?? throw new UntrustedException(
                "The eigenfunctions could not be followed to this point. Use smaller steps, or a finer mesh."
            );

        // Copies that part take their places by the usual order, which does not depend on the basis that they began
        // with.
        int[] order = Indices.UpTo(pairs.Count);
        foreach (List<int> tie in _ties)
        {
            int[] ranking = Indices.SortedBy(tie.Count, k => prepared.Selection.Key(pairs.Values[tie[k]]));
            for (int k = 0; k < tie.Count; k++)
                order[tie[k]] = tie[ranking[k]];
        }

        Eigenpairs sorted = pairs.Pick(order);
        List<List<int>> ties = _ties;
        _ties = Indices.Clusters(pairs.Count, (i, j) =>
            ties.Exists(tie => tie.Contains(i) && tie.Contains(j))
            && Tracker.AreWithin(Tracker.Copies, problem, sorted.Values[i], sorted.Values[j])
        );
        return Followed.AsBranches(last.Asked with { Pencil = problem }, sorted);
    }

    /// <summary>A copy of the pairs. Under auto, a much shorter wavelength first earns a finer mesh.</summary>
    private Eigenpairs Resolving(PreparedCase prepared, Eigenpairs old)
    {
        Eigenpairs pairs = old.Copy();
        while (prepared.Method.Traits.ChoosesOrder && !Accuracy.Resolves(prepared.Problem, pairs.Functions.Space))
        {
            using Phase phase = job.Begin("refine");
            using Eigenpairs coarse = pairs;
            Space space = coarse.Functions.Space;
            // Halving the cells multiplies the unknowns by 2^d, and the check at the next order about doubles them.
            double needed = space.Unknowns * Math.Pow(2, space.Element.Dimension + 1);
            if (needed > prepared.Forecast.Budget.At(space.Element.Order + 1).Unknowns)
            {
                throw new UntrustedException(
                    "The wavelength here needs more unknowns than the memory or method.maxUnknowns allows. "
                        + "Solve this point on its own."
                );
            }
            pairs = coarse with { Functions = new Level(space).Refine().Prolong(coarse.Functions) };
        }
        return pairs;
    }
}
