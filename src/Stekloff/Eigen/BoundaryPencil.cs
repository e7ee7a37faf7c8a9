using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// The whole spectrum at once. Only boundary unknowns carry eigenvalues, so the resolvent on all their basis functions
/// is a dense matrix that has every one. Collective.
/// </summary>
internal static class BoundaryPencil
{
    /// <summary>Each batch costs a solve, which serves this many columns at the price of one.</summary>
    private const int FewestAtOnce = 4;

    /// <summary>Adds to the found modes all others up to their frontier.</summary>
    public static void Complete(Resolvent resolvent, FoundModes found, Selection selection)
    {
        if (found.Remaining == 0)
            return;
        resolvent.MoveTo(resolvent.Pencil.HomeShift);
        List<LockedSpace> locked = found.Locked;
        Block Deflated(Block rightSides)
        {
            Block responses = resolvent.Apply(rightSides);
            locked.ForEach(space => space.RemoveFrom(responses));
            return responses;
        }
        using Block basis = resolvent.Trace.Basis();
        using var arnoldi = new Arnoldi(resolvent.Trace, Deflated, !resolvent.Pencil.IsComplex, basis, []);
        RitzPairs ritz = arnoldi.GrowTo(resolvent.Trace.Nodes);

        // The locked modes, and any constraints, have become the eigenvalue zero of the resolvent.
        int[] finite = ritz.Dominant[..(int)found.Remaining];
        double Key(int j) => selection.Key(resolvent.EigenvalueFor(ritz.Values[j]));
        int[] ranked = finite.At(Indices.SortedBy(finite.Length, k => Key(finite[k])));
        for (int taken = 0; taken < ranked.Length && !(found.Shortlist?.Frontier < Key(ranked[taken]));)
        {
            int end = Math.Min(
                ranked.Length,
                taken + Math.Max(FewestAtOnce, Math.Max(taken / 2, selection.Needed - found.Values.Length))
            );
            while (
                end < ranked.Length
                && Key(ranked[end]) - Key(ranked[end - 1]) <= Tracker.Copies * Math.Abs(Key(ranked[end]))
            )
                end++;
            found.Add(arnoldi, ritz, ranked[taken..end]);
            taken = end;
        }
    }
}
