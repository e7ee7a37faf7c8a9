using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Finds eigenvalues until an argument shows that none is missing before the last one wanted. Each argument, while it
/// fails, also says where to look. Collective throughout.
/// </summary>
internal sealed class Search(Resolvent resolvent, FoundModes found, Selection selection, double tolerance)
{
    /// <summary>
    /// Converged past the wanted ones, to show the gap after them and to keep the bounds clear of it.
    /// </summary>
    private const int Spare = 4;

    /// <summary>A dense boundary pencil of this size takes less time than any bound would.</summary>
    private const int SmallPencil = 150;

    /// <summary>The largest dense boundary pencil that is solved whole. It takes about a minute when complex.</summary>
    private const int LargestDensePencil = 2500;

    /// <summary>Where no bound applies, the dense pencil serves up to this size, which takes a few seconds.</summary>
    private const int LargestQuickPencil = 1100;

    /// <summary>Absorbing modes lie scattered among others, so each costs a search more solves than this.</summary>
    private const int SolvesPerAbsorber = 20;

    /// <summary>The factorisations of a sweep through bands cost about one solve for each this many unknowns.</summary>
    private const int UnknownsPerSolve = 20;

    /// <summary>Enough for a few corners and holes. More mean that too few of the near modes are locked.</summary>
    private const int FewWitnesses = 6;

    /// <summary>Each round of the absorption bound raises its threshold or locks many more modes.</summary>
    private const int MostRounds = 40;

    /// <summary>
    /// In a solid, witnesses that outlast so many rounds lie along edges, where locking cannot reach.
    /// </summary>
    private const int RoundsBeforeBands = 2;

    /// <summary>
    /// In thresholds. So strong a witness is likely to be a wanted mode, which makes the rest easier.
    /// </summary>
    private const double ClearLead = 3;

    /// <summary>Factorisations in a row that may add no eigenvalue: enough to bisect down to rounding.</summary>
    private const int MostFruitlessShifts = 80;

    /// <summary>A reaction this many times the pencil's unit can crowd the first eigenvalues far from zero.</summary>
    private const double StrongReaction = 8;

    /// <summary>In units. A search that starts from many known eigenvalues goes on just past them.</summary>
    private const double PastTheLast = 0.137;

    /// <summary>A slice that found nothing is tried again this much further on, relatively.</summary>
    private const double Nudge = 0.01;

    /// <summary>Fewer eigenvalues do not show how dense the spectrum is.</summary>
    private const int LeastTellingSlice = Slices.Largest / 4;

    /// <summary>Of a slice's width: a little under half, so that the next slice overlaps it.</summary>
    private const double SliceStep = 0.4137;

    /// <summary>Of that step, when only a few eigenvalues are lacking.</summary>
    private const double ShortestStep = 0.1;

    /// <summary>Relatively. Less absorption than this cannot be told from the rounding of the solves.</summary>
    private const double LeastThreshold = 1e-12;

    /// <summary>
    /// One more witness is allowed for each this many modes found, since its cost is then small beside theirs.
    /// </summary>
    private const int FoundPerWitness = 4;

    /// <summary>In units. The region reaches just past zero, which is often an eigenvalue.</summary>
    private const double LeftOfZero = 1e-3;

    /// <summary>With no bound on the left, the region reaches as far as is cheap to clear.</summary>
    private const double CheapReaches = 10;

    /// <summary>In units. A flatter region is no cheaper to clear, and its bound is dearer to find.</summary>
    private const double LeastHeight = 0.1;

    private readonly Slices _slices = new(resolvent, found, tolerance);
    private Complex _nextSlice;

    /// <summary>The ends of what the large slices have covered.</summary>
    private Complex _left = double.PositiveInfinity;
    private Complex _right = double.NegativeInfinity;

    private Pencil Pencil => resolvent.Pencil;

    private long Unknowns => resolvent.Solver.Unknowns;

    /// <summary>Why the search gave up while it knew of eigenvalues that might rank earlier, if it did.</summary>
    public string? Failure { get; private set; }

    public Completeness Run()
    {
        // Stiff artefacts absorb so much that a bound would have to find dozens of them, each from its own shift.
        long solves = Pencil.HasStiffArtefacts ? LargestQuickPencil : SolvesPerAbsorber * selection.Needed;
        if (selection.ByAbsorption && found.Remaining <= Math.Min(LargestQuickPencil, solves))
            return SolveWhole();

        Complex home = selection.Target is Complex target ? Pencil.Beside(target) : Pencil.HomeShift;
        bool mayBeCrowded = Pencil.OfWaves > StrongReaction * Pencil.Unit;
        _nextSlice = home = mayBeCrowded && selection.Target is null ? _slices.Approach(home, selection) : home;
        if (found.Count == 0)
            Slice(selection.Needed + Spare, isFirst: !mayBeCrowded);
        else if (found.Count > Slices.Largest && selection.Target is null)
            _nextSlice = found.Values.Max(value => value.Real) + PastTheLast * Pencil.Unit;

        Ranked();
        if (selection.ByAbsorption)
            return BoundAbsorption();
        return InertiaCount.Applies(resolvent) ? CountPivots() : ExcludeByNoise();
    }

    /// <summary>The shortlist, after finding as many more eigenvalues as it takes to see past its end.</summary>
    private Shortlist Ranked()
    {
        while (found.Shortlist is null)
            FindUntil(Math.Max(selection.Needed, 2 * found.Values.Length - selection.Needed) + Spare);
        return found.Shortlist;
    }

    private void FindUntil(int count)
    {
        for (int fruitless = 0; found.Values.Length < count && found.Remaining > 0;)
        {
            int before = found.Count;
            Slice(count - found.Values.Length, isFirst: false);
            fruitless = found.Count > before ? 0 : fruitless + 1;
            if (fruitless == MostFruitlessShifts)
                throw new UntrustedException(
                    "The eigensolver stopped finding eigenvalues. Ask for fewer, or refine the mesh."
                );
        }
    }

    /// <summary>Converges the first of some equal slices that hold this many, and places the next beside it.</summary>
    private void Slice(int lacking, bool isFirst)
    {
        int slices = (lacking - 1) / Slices.Largest + 1;
        Complex[] values = _slices.Converge(_nextSlice, Math.Max(Spare, (lacking - 1) / slices + 1), isFirst);
        if (values.Length == 0)
            _nextSlice += Nudge * Pencil.Scale(_nextSlice);
        if (values.Length < LeastTellingSlice)
            return;

        // It goes further up the real axis. Around a target, it goes to the side where the found ones reach less far.
        Complex[] row = values.At(Indices.SortedBy(values.Length, j => values[j].Real));
        _left = row[0].Real < _left.Real ? row[0] : _left;
        _right = row[^1].Real > _right.Real ? row[^1] : _right;
        double width = 2 * (row[3 * row.Length / 4].Real - row[row.Length / 4].Real);
        double step = SliceStep * width * Math.Clamp((double)lacking / values.Length - 1, ShortestStep, 1);
        bool goesLeft =
            selection.Target is not null && _left.Real > width && selection.Key(_left) < selection.Key(_right);
        _nextSlice = goesLeft ? _left - step : _right + step;
    }

    private Completeness CountPivots()
    {
        var inertia = new InertiaCount(resolvent, found, selection);
        for (int fruitless = 0; fruitless < MostFruitlessShifts;)
        {
            double frontier = Ranked().Frontier;
            if (found.Remaining == 0)
                return SolveWhole();
            if (inertia.FirstGap(frontier) is not InertiaCount.Gap gap)
                return Completeness.ByInertia(Unknowns);
            if (gap.Missing < 0)
                break;
            int before = found.Count;
            resolvent.MoveTo(gap.Shift);
            if (gap.Missing > 0)
                _slices.Converge(
                    gap.Shift,
                    (int)Math.Min(gap.Missing, Math.Min(selection.Needed + Spare, Slices.Largest))
                );
            fruitless = found.Count > before ? 0 : fruitless + 1;
        }
        return GiveUp("the pivots of a factorisation count other eigenvalues than were found");
    }

    private Completeness BoundAbsorption()
    {
        BandSweep? sweep = null;
        bool maySweep = resolvent.Trace.Space.Element.Dimension == 3;
        for (int failures = 0; failures < MostRounds;)
        {
            // Until some eigenvalue is known to absorb, the witnesses are the strongest absorbers of all.
            double least = LeastThreshold * Pencil.Scale(Ranked().Last);
            double Threshold() => Math.Max(least, -Ranked().Frontier);
            double threshold = Threshold();
            if (found.Remaining <= Math.Max(SmallPencil, Math.Min(2 * found.Count, LargestDensePencil)))
                return SolveWhole();

            bool needsBands = failures >= RoundsBeforeBands || BandSweep.SuitsTheMesh(resolvent, threshold);
            bool mayNarrow = sweep?.CanNarrow ?? (maySweep && needsBands);
            int mostWitnesses = FewWitnesses + (maySweep ? 0 : found.Count / FoundPerWitness);
            using var bound = new AbsorptionBound(resolvent, found);
            bool isBounded = bound.Lower(threshold, mayNarrow ? BandSweep.MostWitnesses : mostWitnesses, sweep?.Band);
            bool hasLead = sweep is null && failures == 0 && bound.Strongest > ClearLead * threshold;
            if (!isBounded && mayNarrow && !hasLead)
            {
                if (found.Remaining <= Math.Min(LargestDensePencil, Unknowns / UnknownsPerSolve))
                    return SolveWhole();
                sweep = sweep?.Narrowed() ?? BandSweep.Of(resolvent, found, threshold);
                maySweep = false;
                continue;
            }

            // A crowd of weak leads in a solid lies along its edges, and would take hundreds of modes to pursue.
            Block? witnesses = isBounded || hasLead || !maySweep ? bound.Witnesses() : null;
            if (witnesses is not null && !Pursue(witnesses, bound.Floor, Threshold, sweep?.Band))
                break;
            if (isBounded && (sweep = sweep?.Rest(bound.Strongest / threshold)) is null)
                return Threshold() > least ? Completeness.ByAbsorption(Unknowns) : Completeness.LostInRounding;

            // Where the witnesses led to nothing better, they are near modes that have not been locked yet.
            failures += isBounded ? 0 : 1;
            int more = Math.Clamp(found.Count, 3 * Spare, 2 * Slices.Largest);
            if (!isBounded && !mayNarrow && Threshold() <= threshold)
                FindUntil(found.Values.Length + (int)Math.Min(more, found.Remaining));
        }
        return GiveUp("a mode that absorbs enough to rank among them could not be ruled out");
    }

    /// <summary>
    /// Finds every mode that the witnesses allow above the threshold, and disposes them. False if it cannot.
    /// </summary>
    private bool Pursue(Block witnesses, double floor, Func<double> threshold, AbsorptionBand? band)
    {
        // What the witnesses hold lies beyond the found modes, and a shift on the other side resolves it best.
        Complex shift = band?.Shift ?? Pencil.FarBelow(found.Values.Min(value => value.Magnitude) + Pencil.Reach);
        double first = threshold();
        SearchRegion Region() =>
            band?.Region(threshold(), first - floor)
            ?? new AbsorbingHalfPlane(threshold(), Pencil.Unit, threshold() - floor);
        using (witnesses)
            return new Exclusion(resolvent, found, tolerance).Clear(witnesses, shift, Region);
    }

    private Completeness ExcludeByNoise()
    {
        bool isBounded = selection.Target is not null || Pencil.IsPositive;
        if (found.Remaining == 0 || (!isBounded && found.Remaining <= LargestQuickPencil))
            return SolveWhole();
        Complex shift = resolvent.Shift;
        (double below, double above) = selection.Target is null && Pencil.IsComplex ? ImaginaryRange() : (0, 0);

        double left = isBounded ? -LeftOfZero * Pencil.Unit : -CheapReaches * Pencil.Reach;
        SearchRegion Region() =>
            selection.Target is Complex target
                ? new Disc(target, Ranked().Frontier, WhiteNoise.LeastOverlap)
                : new Rectangle(
                    new Complex(left, below),
                    new Complex(Ranked().Frontier, above),
                    WhiteNoise.LeastOverlap
                );
        using Block noise = WhiteNoise.On(resolvent.Trace);
        if (!new Exclusion(resolvent, found, tolerance).Clear(noise, shift, Region))
            return GiveUp("part of the plane before the last one could not be cleared of others");
        return isBounded
            ? Completeness.ByNoise(Unknowns)
            : Completeness.Unknown(
                $"nothing rules out an eigenvalue past λ = {Text.Number(Pencil.Sign * left, 3)} on a boundary with "
                    + "this many "
                    + "unknowns. Use a coarser first mesh, or for real coefficients a real PETSc"
            );
    }

    private (double Below, double Above) ImaginaryRange()
    {
        using var absorption = new AbsorptionBound(resolvent, found);
        using var gain = new AbsorptionBound(resolvent, found, sign: -1);
        return (-absorption.Ceiling(LeastHeight * Pencil.Unit), gain.Ceiling(LeastHeight * Pencil.Unit));
    }

    private Completeness SolveWhole()
    {
        BoundaryPencil.Complete(resolvent, found, selection);
        bool isOrdered = !selection.ByAbsorption || selection.Absorbs(Ranked().Last);
        return isOrdered ? Completeness.ByWholePencil(Unknowns) : Completeness.LostInRounding;
    }

    private Completeness GiveUp(string reason)
    {
        if (found.Remaining <= LargestDensePencil)
            return SolveWhole();
        Failure = reason;
        return Completeness.Unknown($"{reason}. Ask for fewer, or set eigenvalues.target to look in one place");
    }
}
