using Stekloff.Algebra;

namespace Stekloff.Eigen;

/// <summary>
/// Finds eigenvalues until an argument shows that none is missing before the last one wanted. Each argument, while it
/// fails, also says where to look. Collective throughout.
/// </summary>
internal sealed class Search(Resolvent resolvent, FoundModes found, Selection selection, double tolerance)
{
    /// <summary>Converged past the wanted ones, to show the gap after them and to keep the bounds clear of it.</summary>
    private const int Spare = 4;

    /// <summary>The largest dense boundary pencil that is solved whole. It takes about a minute when complex.</summary>
    private const int LargestDensePencil = 2500;

    /// <summary>Where no bound applies, the dense pencil serves up to this size, which takes a few seconds.</summary>
    private const int LargestQuickPencil = 1100;

    /// <summary>Factorisations in a row that may add no eigenvalue: enough to bisect down to rounding.</summary>
    private const int MostFruitlessShifts = 80;

    /// <summary>A reaction this many times the pencil's unit can crowd the first eigenvalues far from zero.</summary>
    private const double StrongReaction = 8;

    private readonly Slices _slices = new(resolvent, found, tolerance);
    private Complex _nextSlice;

    private Pencil Pencil => resolvent.Pencil;

    private long Unknowns => resolvent.Solver.Space.Unknowns;

    /// <summary>Why the search gave up while it knew of eigenvalues that might rank earlier, if it did.</summary>
    public string? Failure { get; private set; }

    public Completeness Run()
    {
        Complex home = selection.Target is Complex target ? target - 0.00137 * Pencil.Scale(target) : Pencil.HomeShift;
        bool mayBeCrowded = Math.Sqrt(Pencil.PotentialBound) > StrongReaction * Pencil.Unit;
        _nextSlice = home = mayBeCrowded && selection.Target is null ? _slices.Approach(home, selection) : home;
        if (found.Count == 0)
            Slice(isFirst: !mayBeCrowded);
        else
            resolvent.MoveTo(home);

        Completeness completeness =
            selection.ByAbsorption ? BoundAbsorption()
            : InertiaCount.Applies(resolvent) ? CountPivots()
            : ExcludeByNoise();
        return Ranked() is not null && found.Remaining == 0 ? Completeness.ByWholePencil(Unknowns) : completeness;
    }

    /// <summary>The shortlist, after finding as many more eigenvalues as it takes to see past its end.</summary>
    private Shortlist Ranked()
    {
        for (int fruitless = 0; fruitless < MostFruitlessShifts;)
        {
            if (found.Shortlist is Shortlist shortlist)
                return shortlist;
            int before = found.Count;
            Slice(isFirst: false);
            fruitless = found.Count > before ? 0 : fruitless + 1;
        }
        throw new UntrustedException("The eigensolver stopped finding eigenvalues. Ask for fewer, or refine the mesh.");
    }

    /// <summary>Converges the next slice, and places the one after it further up the real axis.</summary>
    private void Slice(bool isFirst)
    {
        int lacking = selection.Needed + Spare - found.Values.Length;
        int slices = (Math.Max(lacking, 1) - 1) / Slices.Largest + 1;
        int count = lacking > 0 ? Math.Max(Spare, lacking / slices + slices - 1) : Math.Max(Spare, -lacking);
        Complex[] values = _slices.Converge(_nextSlice, Math.Min(count, Slices.Largest), isFirst);
        if (slices == 1 || values.Length == 0)
        {
            _nextSlice += values.Length == 0 ? 0.01 * Pencil.Scale(_nextSlice) : 0;
            return;
        }

        // Around a target, the next slice goes to the side where the found ones reach less far.
        Complex[] sorted = Spans.Rows(found.Values, 1, Sorting.By(found.Values.Length, j => found.Values[j].Real));
        if (selection.Target is Complex target && !Pencil.IsPositive | sorted[0].Real > Pencil.Unit && selection.Key(sorted[0]) < selection.Key(sorted[^1]))
            Array.Reverse(sorted);
        Complex width = sorted[^1] - sorted[Math.Max(0, sorted.Length - 1 - count)];
        _nextSlice = sorted[^1] + 0.4137 * width.Real;
    }

    private Completeness CountPivots()
    {
        var inertia = new InertiaCount(resolvent, found, selection);
        for (int fruitless = 0; fruitless < MostFruitlessShifts;)
        {
            double frontier = Ranked().Frontier;
            if (found.Remaining == 0 || inertia.FirstGap(frontier) is not InertiaCount.Gap gap)
                return Completeness.ByInertia(Unknowns);
            if (gap.Missing < 0)
                break;
            int before = found.Count;
            resolvent.MoveTo(gap.Shift);
            if (gap.Missing > 0)
                _slices.Converge(gap.Shift, (int)Math.Min(gap.Missing, Math.Min(selection.Needed + Spare, Slices.Largest)));
            fruitless = found.Count > before ? 0 : fruitless + 1;
        }
        return GiveUp("the pivots of a factorisation count other eigenvalues than were found");
    }

    private Completeness BoundAbsorption()
    {
        for (int mostWitnesses = 2 * Spare + selection.Needed / 8; ; mostWitnesses += mostWitnesses / 2)
        {
            Shortlist shortlist = Ranked();
            if (found.Remaining == 0)
                return Completeness.ByWholePencil(Unknowns);

            // A Krylov space from this many witnesses would soon fill the boundary anyway.
            if (8 * mostWitnesses > found.Remaining && found.Remaining <= LargestDensePencil)
                return SolveWhole();
            if (mostWitnesses > 2 * Slices.Largest + selection.Needed / 8)
                return GiveUp("too many modes absorb nearly as much as the last one asked for");

            // Until some eigenvalue is known to absorb, the witnesses are the strongest absorbers of all.
            double least = 1e-12 * Pencil.Scale(shortlist.Last);
            double Threshold() => Math.Max(least, -Ranked().Frontier);
            using var bound = new AbsorptionBound(resolvent, found);
            bool isBounded = bound.Lower(Threshold(), mostWitnesses);
            using Block? witnesses = bound.Witnesses();
            double extent = found.Values.Max(value => value.Magnitude) + Pencil.Unit;
            double floor = bound.Floor;
            SearchRegion Region() => new AbsorbingHalfPlane(Threshold(), Pencil.Unit, Threshold() - floor);
            if (witnesses is not null && !new Exclusion(resolvent, found, tolerance).Clear(witnesses, -3.137 * extent, Region))
                return GiveUp("a mode that absorbs enough to rank among them could not be located");
            if (isBounded)
            {
                return Threshold() > least
                    ? Completeness.ByAbsorption(Unknowns)
                    : Completeness.Unknown("the imaginary parts of the last ones are lost in rounding, so they set no order. Ask for fewer");
            }
        }
    }

    private Completeness ExcludeByNoise()
    {
        Ranked();
        bool isBounded = selection.Target is not null || Pencil.IsPositive;
        if (found.Remaining == 0 || (!isBounded && found.Remaining <= LargestQuickPencil))
            return SolveWhole();
        Complex shift = resolvent.Shift;
        (double below, double above) = selection.Target is null && Pencil.IsComplex ? ImaginaryRange() : (0, 0);

        // With no bound on the left, the region reaches as far as is cheap to clear.
        double left = isBounded ? -1e-3 * Pencil.Unit : -10 * Pencil.Reach;
        SearchRegion Region() =>
            selection.Target is Complex target
                ? new Disc(target, Ranked().Frontier, WhiteNoise.LeastOverlap)
                : new Rectangle(new Complex(left, below), new Complex(Ranked().Frontier, above), WhiteNoise.LeastOverlap);
        using Block noise = WhiteNoise.On(resolvent.Trace);
        if (!new Exclusion(resolvent, found, tolerance).Clear(noise, shift, Region))
            return GiveUp("part of the plane before the last one could not be cleared of others");
        return isBounded
            ? Completeness.ByNoise(Unknowns)
            : Completeness.Unknown(
                $"nothing rules out an eigenvalue past λ = {Text.Number(Pencil.Sign * left, 3)} on a boundary with this many "
                    + "unknowns. Use a coarser first mesh, or for real coefficients a real PETSc"
            );
    }

    private (double Below, double Above) ImaginaryRange()
    {
        using var absorption = new AbsorptionBound(resolvent, found);
        using var gain = new AbsorptionBound(resolvent, found, sign: -1);
        return (-absorption.Ceiling(0.1 * Pencil.Unit), gain.Ceiling(0.1 * Pencil.Unit));
    }

    private Completeness SolveWhole()
    {
        if (found.Remaining > 0)
            _slices.ConvergeAll(Pencil.HomeShift);
        return Completeness.ByWholePencil(Unknowns);
    }

    private Completeness GiveUp(string reason)
    {
        if (found.Remaining <= LargestDensePencil)
            return SolveWhole();
        Failure = reason;
        return Completeness.Unknown($"{reason}. Ask for fewer, or set eigenvalues.target to look in one place");
    }
}
