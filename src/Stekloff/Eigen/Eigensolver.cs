using Stekloff.Algebra;
using Stekloff.Solvers;
using Stekloff.Solvers.Plans;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// The eigenpairs of a pencil on one space: found by their place in the order over the whole spectrum, or converged
/// from guesses. Collective throughout.
/// </summary>
/// <param name="makeSolver">Called once, and only if exact solves are needed.</param>
internal sealed class Eigensolver(Job job, Pencil pencil, Space space, Func<IShiftedSolver> makeSolver) : IDisposable
{
    /// <summary>On the functions. The Rayleigh–Ritz step that follows leaves the eigenvalues with its square.</summary>
    public const double UsualTolerance = 1e-7;

    /// <summary>The same for functions that start from good guesses, whose residuals overstate their errors.</summary>
    public const double WarmTolerance = 2 * UsualTolerance;

    /// <summary>What that leaves in an eigenvalue, relatively, which is about all that rounding allows.</summary>
    public const double LeastError = WarmTolerance * WarmTolerance;

    private Resolvent? _exact;

    public Space Space => space;

    private Resolvent Resolvent => _exact ??= new Resolvent(pencil, makeSolver());

    /// <summary>With the linear solver that suits the space.</summary>
    public static Eigensolver On(Job job, Pencil pencil, Space space, bool isWarm = false) =>
        new(job, pencil, space, () => LinearSolvers.Shifted(job, space, pencil.Operator, pencil.Mass, isWarm));

    public static Spectrum Solve(Job job, Space space, Selection selection, double tolerance = UsualTolerance)
    {
        using Eigensolver eigensolver = On(job, selection.Pencil, space);
        return eigensolver.Find(selection, tolerance);
    }

    /// <summary>The selected eigenpairs, normalised, with all the digits that their functions hold.</summary>
    /// <param name="known">Eigenpairs on this space that have converged already.</param>
    public Spectrum Find(Selection selection, double tolerance = UsualTolerance, Eigenpairs? known = null)
    {
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        RefuseImpossible(selection);
        using Spectrum rough = Find(selection, tolerance, known, keepsFunctions: true);
        return rough with
        {
            Pairs = RayleighRitz.Polish(pencil, space, rough.Pairs.Values, rough.Pairs.Functions.Pick),
        };
    }

    /// <summary>
    /// The same with traces in place of functions, and with Ritz values, which keep the solves' rounding.
    /// </summary>
    /// <param name="mostGroups">
    /// How many groups of the ranks there is memory for, each with a factorisation of its own.
    /// </param>
    public Spectrum FindTraces(Selection selection, double tolerance, int mostGroups = 1)
    {
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        RefuseImpossible(selection);
        using Eigenpairs? sliced = GroupSlicing.Find(Resolvent, selection, mostGroups, (own, slice) =>
        {
            using Eigensolver eigensolver = On(job, pencil, own);
            return new KeyedTraces(eigensolver.FindTraces(slice, tolerance), eigensolver.Resolvent.Trace.Keys);
        });
        return Find(selection, tolerance, sliced, keepsFunctions: false);
    }

    /// <summary>The normalised eigenpairs that have some of the traces from <see cref="FindTraces"/>.</summary>
    public Eigenpairs Extend(Eigenpairs traces, int[] chosen)
    {
        // Any shift gives them. One below all the eigenvalues magnifies no error by much.
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        Resolvent.MoveTo(Pencil.FarBelow(traces.Values.Max(pencil.Scale)));
        Complex[] values = traces.Values.At(chosen);
        return RayleighRitz.Polish(pencil, space, values, batch =>
        {
            using Block picked = traces.Functions.Pick(chosen.At(batch));
            using Block rightSides = Resolvent.Trace.RightSides(picked);
            using Block solutions = Resolvent.Solve(rightSides);
            return Resolvent.Solver.Extend(solutions);
        });
    }

    /// <summary>
    /// What the eigenvalues from <see cref="FindTraces"/> on the same mesh at another order become here, in no
    /// particular order. Null if their traces are too poor to start from.
    /// </summary>
    public Complex[]? ContinueTraces(Eigenpairs traces, double tolerance)
    {
        using Phase phase = job.Begin("eigensolve", space.Unknowns);
        var values = new List<Complex>();
        foreach (int[] batch in Tracker.Runs(pencil, traces.Values))
        {
            using Eigenpairs old = traces.Pick(batch);
            using var guesses = old with { Functions = Resolvent.Trace.Interpolate(old.Functions) };
            using var continuation = Continuation.Start(Resolvent, guesses, areTraces: true);
            if (!continuation.Grow(tolerance))
                return null;
            values.AddRange(continuation.Values);
        }
        return [.. values];
    }

    /// <summary>The eigenpairs that continue some guesses, in their order, or null if they were too poor.</summary>
    /// <param name="branches">How many of them need the tolerance, if the rest are only companions.</param>
    public Eigenpairs? Continue(Eigenpairs guesses, double tolerance = WarmTolerance, int? branches = null)
    {
        double error = tolerance * tolerance;
        var allowed = AllowedErrors.OfBranches(pencil, guesses.Values, branches ?? guesses.Count, error);
        return Iterate(guesses, allowed) ?? ContinueExactly(guesses, tolerance);
    }

    /// <summary>The same by exact solves alone.</summary>
    public Eigenpairs? ContinueExactly(Eigenpairs guesses, double tolerance = WarmTolerance) =>
        ForEachGroup(guesses, group => group.Converged(tolerance));

    /// <summary>
    /// The same by iteration, and null too where that is not the better way. If it fails for one of several groups,
    /// exact solves serve for that one.
    /// </summary>
    public Eigenpairs? Iterate(Eigenpairs guesses, AllowedErrors allowed)
    {
        int modes = guesses.Count - Selection.FewNeighbours;
        if (IterationPlan.For(job, space, pencil.Operators, modes: modes) is not IterationPlan plan)
            return null;
        job.Solvers.HasIterated = true;
        using IPreconditioner preconditioner = plan.Preconditioner();
        var davidson = new Davidson(job, pencil, preconditioner);
        List<List<int>> groups = davidson.Groups(guesses.Values, allowed.Granted);
        return InGroups(guesses, groups, (group, members) =>
        {
            Eigenpairs? pairs = davidson.Converge(group, values => allowed.Update(members, values));
            if (pairs is not null || groups.Count == 1)
                return pairs;

            // Once the factors are there, all the digits cost little, so these may turn out to be wanted.
            pairs = ContinueExactly(group, Math.Sqrt(allowed.Granted.Min()));
            if (pairs is not null)
                allowed.Update(members, pairs.Values);
            return pairs;
        });
    }

    /// <summary>
    /// Starts a continuation for each group of guesses that can share a shift, and joins what
    /// <paramref name="finish"/> makes of them. Null if it gives null for any.
    /// </summary>
    public Eigenpairs? ForEachGroup(Eigenpairs guesses, Func<Continuation, Eigenpairs?> finish) =>
        InGroups(guesses, Tracker.SharingAShift(pencil, guesses.Values), (group, _) =>
        {
            using var continuation = Continuation.Start(Resolvent, group);
            return finish(continuation);
        });

    /// <summary>
    /// The eigenvalues that some functions suggest, from the quotient of the resolvent. Near a pole, 1/μ is
    /// the smooth one, and the usual quotient fails.
    /// </summary>
    public Complex[] InverseQuotients(Block functions)
    {
        Resolvent.MoveTo(pencil.HomeShift);
        using Block traces = Resolvent.TracesOf(functions);
        using Block rightSides = Resolvent.Trace.RightSides(traces);
        using Block responses = Resolvent.Apply(rightSides);
        Dense thetas = rightSides.Dot(responses, conjugate: true);
        double[] squares = traces.RealProducts(rightSides, traces.Rows);
        return Arrays.Of(functions.Columns, j => Resolvent.EigenvalueFor(thetas[j, j] / squares[j]));
    }

    public void Dispose() => _exact?.Solver.Dispose();

    /// <param name="converge">Given a group's guesses, and their places among all.</param>
    private Eigenpairs? InGroups(
        Eigenpairs guesses,
        List<List<int>> groups,
        Func<Eigenpairs, List<int>, Eigenpairs?> converge
    )
    {
        using Phase phase = job.Begin("eigensolve", Space.Unknowns);
        Complex[] values = new Complex[guesses.Count];
        Block functions = guesses.Functions.Blank();
        foreach (List<int> members in groups)
        {
            using Eigenpairs group = guesses.Pick([.. members]);
            using Eigenpairs? pairs = converge(group, members);
            if (pairs is null)
            {
                functions.Dispose();
                return null;
            }
            functions.Paste(pairs.Functions, Indices.UpTo(pairs.Count), k => members[k]);
            for (int k = 0; k < pairs.Count; k++)
                values[members[k]] = pairs.Values[k];
        }
        return new Eigenpairs(values, functions);
    }

    private Spectrum Find(Selection selection, double tolerance, Eigenpairs? known, bool keepsFunctions)
    {
        using var found = new FoundModes(Resolvent, selection, keepsFunctions);
        if (known is not null)
            found.Add(known);
        var search = new Search(Resolvent, found, selection, tolerance);
        Completeness completeness = search.Run();
        if (search.Failure is not null)
            job.Doubt(completeness.Describe(space.Unknowns));
        if (selection.HasCompanions)
            Companions.Find(new Slices(Resolvent, found, tolerance), found, selection);

        Shortlist shortlist = found.Shortlist!;
        int[] others = Indices.Where(found.Values.Length, j => Array.IndexOf(shortlist.Kept, j) < 0);
        var surroundings = new Surroundings(found.Values.At(others), shortlist.Frontier, completeness);
        return new Spectrum(found.Pairs(shortlist.Kept), selection with { Skip = shortlist.Skip }, surroundings);
    }

    private void RefuseImpossible(Selection selection)
    {
        long available = Resolvent.Trace.Count;
        long constraints = space.Constraints;
        if (selection.KeepsColumns)
        {
            throw new UntrustedException(
                "The eigenfunctions changed too much between meshes to be followed. Raise mesh.cells or "
                    + "mesh.refinements."
            );
        }
        if (constraints > 0 && selection.Needed >= available)
        {
            throw new InputException(
                $"The mesh is too coarse for this element: its {constraints} constraints leave "
                    + $"{Math.Max(0, available)} "
                    + $"unknowns free, and {selection.Needed} eigenvalues need more. Raise mesh.cells or "
                    + "mesh.refinements."
            );
        }
        if (selection.Needed > available)
        {
            throw new InputException(
                $"eigenvalues.count asks for eigenvalues up to number {selection.Needed}, but this mesh has only "
                    + $"{available}, "
                    + "one for each unknown on the boundary. Ask for fewer, or raise mesh.cells or mesh.refinements."
            );
        }
    }
}
