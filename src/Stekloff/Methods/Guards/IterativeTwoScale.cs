using Stekloff.Eigen;
using Stekloff.Methods.Parts;
using Stekloff.Problems;

namespace Stekloff.Methods.Guards;

/// <summary>
/// Steps 2 and 3 of the two-scale scheme by a problem's own iteration. That sees only the eigenvalues that it is given,
/// so their neighbours join them until none that is left out is too near. Collective throughout.
/// </summary>
internal static class IterativeTwoScale
{
    /// <summary>
    /// In units of an eigenvalue's coarse error, the room that it needs from those left out for one solve to suffice.
    /// </summary>
    private const double LeastGap = 8;

    /// <summary>In units of the coarse functions' error, how far an eigenvalue that was left out may move.</summary>
    private const double MostTravel = 3;

    /// <summary>The coarse error above which the iteration is slower than a factorisation of moderate fill.</summary>
    private const double SlowError = 0.02;

    /// <summary>In a solid, the fill is moderate up to this many unknowns.</summary>
    private const double ModerateSolid = 60_000;

    /// <summary>
    /// An eigenvalue that moves by this share of its size says nothing of how far its neighbours move.
    /// </summary>
    private const double MostTellingError = 0.1;

    /// <summary>Each round solves everything again, so after this many a factorisation is the quicker way.</summary>
    private const int MostWidenings = 2;

    /// <summary>Taken beyond those that are too near, so that a double eigenvalue is not split.</summary>
    private const int SpareNeighbours = 2;

    /// <summary>A coarse mesh resolves about one eigenfunction for each this many of its free unknowns.</summary>
    private const int UnknownsPerMode = 4;

    /// <summary>Null where the iteration fails, or the coarse mesh is too coarse to rely on one solve.</summary>
    public static Outcome? Solve(MethodRun run, Followed first, IShiftedIteration iteration)
    {
        bool isQuickToFactorise =
            CanFactorise(run) && (run.Problem.Dimension == 2 || run.Sizes.FineUnknowns < ModerateSolid);
        double mostCoarseError = isQuickToFactorise ? SlowError : double.PositiveInfinity;
        long freeUnknowns = first.Space.Unknowns - 2 * first.Space.Constraints;
        Spectrum coarse = first.Spectrum;
        int extra = 0;
        for (int round = 0; ; round++)
        {
            if (iteration.Solve(run.Job, coarse.Pairs, run.Settings.Ratio, mostCoarseError) is not IteratedPairs fine)
                return null;
            int? crowding = Crowding(run.Problem, coarse, fine);
            if (crowding == 0)
                return Conclude(run, first, coarse, fine);

            fine.Storage.Dispose();
            extra += SpareNeighbours + (crowding ?? 0);
            if (
                crowding is null
                || round == MostWidenings
                || UnknownsPerMode * (run.Selection.Needed + extra) > freeUnknowns
            )
                return null;
            coarse = Widened(run, extra);
        }
    }

    public static bool CanFactorise(MethodRun run) =>
        run.Sizes.FineUnknowns <= run.Budget.At(run.Coarse.Space.Element.Order).Unknowns;

    private static Outcome Conclude(MethodRun run, Followed first, Spectrum coarse, IteratedPairs fine)
    {
        run.Own(fine.Storage);
        int[] wanted = coarse.Selection.Wanted(fine.Values);
        run.Journal.Record("fine", fine.Space, fine.Values.At(wanted), fine.Iterations);
        return Outcome.From(first, fine.Space, fine.Values, wanted, fine.Functions) with
        {
            Sketches = () => coarse.Pairs.Functions.Times(fine.Combinations),
        };
    }

    /// <summary>The coarse pairs with more neighbours on either side.</summary>
    private static Spectrum Widened(MethodRun run, int extra)
    {
        Selection asked = run.Selection;
        int before = Math.Min(extra, asked.Skip);
        Selection wider = asked with { Skip = asked.Skip - before, Count = before + asked.Count + extra };
        Spectrum wide = run.Own(Eigensolver.Solve(run.Job, run.Coarse.Space, wider, TwoScale.CoarseTolerance));
        return wide with { Selection = asked with { Skip = wide.Selection.Skip + before } };
    }

    /// <summary>
    /// How many of the eigenvalues left out are too near: one shifted solve leaves (error / gap)² of the coarse error,
    /// and they may have passed a wanted one. Null if the errors are too large to tell.
    /// </summary>
    private static int? Crowding(Pencil pencil, Spectrum coarse, IteratedPairs fine)
    {
        int[] wanted = coarse.Selection.Wanted(fine.Values);
        Complex[] others = coarse.Surroundings.Others;
        double Error(int j) => (fine.Values[j] - coarse.Pairs.Values[j]).Magnitude;
        if (
            others.Length == 0
            || !Array.TrueForAll(wanted, j => Error(j) < MostTellingError * pencil.Scale(fine.Values[j]))
        )
            return null;

        bool IsNear(Complex other, int j) =>
            (other - coarse.Pairs.Values[j]).Magnitude < LeastGap * Error(j)
            || (other - fine.Values[j]).Magnitude < MostTravel * fine.CoarseError * other.Magnitude;
        return others.Count(other => Array.Exists(wanted, j => IsNear(other, j)));
    }
}
