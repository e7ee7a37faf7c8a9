using Stekloff.Cases;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;
using Stekloff.Problems.Coefficients;
using Stekloff.Session;

namespace Stekloff.Studies;

/// <summary>
/// Through points that each have a body and a mesh of their own. Each is solved afresh for a wider window of the
/// spectrum, in which the branches are recognised by their functions. A step is halved until all of them are,
/// and where that fails they begin anew.
/// </summary>
/// <param name="define">The case for some values of the keys that vary.</param>
internal sealed class ShapeTrack(Job job, Func<string[], CaseDefinition> define) : ITrack
{
    /// <summary>Each halving may cost two more solves. Branches that are still lost meet, or the body tears.</summary>
    private const int MostHalvings = 6;

    /// <summary>The window reaches this far past the branches, and a share of their number further.</summary>
    private const int LeastSpare = 4;
    private const double SpareShare = 0.3;

    private State? _last;

    public Solution Solve(SweepPoint point)
    {
        PreparedCase asked = Prepare(define(point.Values), input: null);
        if (_last is null)
            return Begin(point.Values, asked);
        if (Reach(point.Values, asked, halvings: 0) is Solution reached)
            return reached;
        job.Warn(
            "The branches could not be followed to this point: one may have a pole on the way, or the body may change "
                + "by a jump. New branches begin here, in the usual order."
        );
        return Begin(point.Values, asked);
    }

    public void Walk(SweepPoint point, Func<Problem, Complex[], bool>? accepts = null)
    {
        State? before = _last;
        try
        {
            using Solution solution = Solve(point);
            _last = accepts?.Invoke(_last!.Problem, solution.Outcome.Values) == false ? before : _last;
        }
        catch (Exception error) when (error is InputException or UntrustedException && accepts is not null)
        {
            _last = before;
        }
    }

    /// <summary>It keeps only samples.</summary>
    public void Dispose() { }

    private static Window Around(int[] positions, int growth)
    {
        int spare = growth * (LeastSpare + (int)(SpareShare * positions.Length));
        int skip = Math.Max(0, positions.Min() - spare);
        return new Window(skip, Math.Min(Limits.Eigenvalues, positions.Max() + 1 + spare) - skip);
    }

    /// <summary>Null unless all the values that differ are numbers.</summary>
    private static string[]? Halfway(string[] from, string[] to)
    {
        string? Between(string one, string other)
        {
            if (one == other)
                return one;
            return (Formula.ConstantOf(one) + Formula.ConstantOf(other)) / 2 is Complex mean ? Text.Number(mean) : null;
        }
        string[] values = [.. from.Zip(to, Between).OfType<string>()];
        return values.Length == from.Length ? values : null;
    }

    private Solution Begin(string[] values, PreparedCase asked)
    {
        int[] wanted = Arrays.Of(asked.Selection.Count, k => asked.Selection.Skip + k);

        // The window must hold every copy of the wanted eigenvalues.
        for (int growth = 1; ; growth *= 2)
        {
            Window window = Around(wanted, growth);
            Solution solution = SolveIn(window, asked);
            if (
                Settle(values, asked, solution, window, (found, copies) => Pick(found, copies, window))
                is Solution kept
            )
                return kept;
        }

        ShapeBranches? Pick(ShapeSamples found, List<List<int>> copies, Window window)
        {
            var branches = ShapeBranches.Begin(found, copies, Array.ConvertAll(wanted, place => place - window.Skip));
            bool reachesEnd =
                branches.Places.Contains(window.Count - 1) && window.Skip + window.Count < Limits.Eigenvalues;
            return reachesEnd || (branches.Places.Contains(0) && window.Skip > 0) ? null : branches;
        }
    }

    /// <summary>Null if the branches are lost on the way.</summary>
    private Solution? Reach(string[] values, PreparedCase asked, int halvings)
    {
        for (; ; halvings++)
        {
            State last = _last!;
            Window window = Around(last.Positions, growth: 1);
            ShapeBranches? Find(ShapeSamples found, List<List<int>> copies) => last.Branches!.Continue(found, copies);
            if (Settle(values, asked, SolveIn(window, asked), window, Find) is Solution kept)
                return kept;
            string[]? halfway = halvings < MostHalvings ? Halfway(last.Values, values) : null;
            if (halfway is null || !PassesThrough(halfway, halvings + 1))
                return null;
        }
    }

    /// <summary>The user did not ask for this point, so it need not be a body, and its warnings are dropped.</summary>
    private bool PassesThrough(string[] values, int halvings)
    {
        Notes notes = job.Notes;
        job.Notes = new Notes();
        try
        {
            using Solution? solution = Reach(values, Prepare(define(values), input: null), halvings);
            return solution is not null;
        }
        catch (Exception error) when (error is InputException or UntrustedException)
        {
            return false;
        }
        finally
        {
            job.Notes = notes;
        }
    }

    private PreparedCase Prepare(CaseDefinition definition, DistributedInput? input)
    {
        using Phase phase = job.Begin("mesh");
        return PreparedCase.From(job.Comm, definition, input);
    }

    private Solution SolveIn(Window window, PreparedCase asked)
    {
        CaseDefinition wider = asked.Definition with
        {
            Eigenvalues = asked.Definition.Eigenvalues with { First = window.Skip + 1, Count = window.Count },
            Output = asked.Definition.Output with { Derivatives = false },
        };
        PreparedCase prepared = Prepare(wider, asked.Input);
        MethodRun run = prepared.NewRun(job, prepared.Distribute(job));
        try
        {
            return Solution.Solve(prepared, run);
        }
        catch (Exception error) when (error is UntrustedException or InputException)
        {
            run.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Moves the branches to a solution, and gives it with only those. If they are not found there, disposes it.
    /// </summary>
    /// <param name="find">Runs on the first rank, with the solution's functions and its groups of copies.</param>
    private Solution? Settle(
        string[] values,
        PreparedCase asked,
        Solution solution,
        Window window,
        Func<ShapeSamples, List<List<int>>, ShapeBranches?> find
    )
    {
        using Phase phase = job.Begin("follow");
        Outcome outcome = solution.Outcome;
        List<List<int>> copies = Tracker.CopiesWithin(
            j => outcome.ErrorEstimates?[j] ?? double.PositiveInfinity,
            asked.Problem,
            outcome.Values
        );
        ShapeBranches? branches = ShapeSamples.Of(asked.Problem, outcome) is ShapeSamples found
            ? find(found, copies)
            : null;
        int[] places = Bytes.As<int>(job.Comm.Broadcast(Bytes.Of<int>(branches?.Places ?? []))).ToArray();
        if (places.Length == 0)
        {
            solution.Dispose();
            return null;
        }
        _last = new State(values, asked.Problem, Array.ConvertAll(places, place => window.Skip + place), branches);

        // A branch keeps its place if it is, or is a copy of, an eigenvalue that the case asks for.
        int[] kept = places[..asked.Selection.Count];
        bool IsAsked(int place) =>
            window.Skip + place >= asked.Selection.Skip && window.Skip + place < asked.Selection.Needed;
        bool arePassed = copies.Exists(group => group.Count(kept.Contains) > group.Count(IsAsked));
        return solution.Keeping(asked, kept, arePassed);
    }

    /// <summary>A run of positions in the order of the spectrum.</summary>
    private sealed record Window(int Skip, int Count);

    /// <param name="Positions">Of the branches in the order there, from 0.</param>
    /// <param name="Branches">Null except on the first rank.</param>
    private sealed record State(string[] Values, Problem Problem, int[] Positions, ShapeBranches? Branches);
}
