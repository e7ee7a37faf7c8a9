using Stekloff.Distribution;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>Eigenpairs as traces, with the keys of their rows.</summary>
internal sealed record KeyedTraces(Spectrum Spectrum, long[] Keys);

/// <summary>
/// Shares a long real spectrum among groups of ranks. Inertia cuts it into intervals with known counts, and each group
/// solves its interval on a copy of the mesh, with no message to any other. SLEPc slices in the same way, but keeps
/// whole functions and solves for one at a time. Collective throughout.
/// </summary>
internal static class GroupSlicing
{
    /// <summary>Fewer eigenvalues for a group do not pay for its own assembly.</summary>
    private const int LeastShare = 2 * Slices.Largest;

    /// <summary>An interval's count may miss its share by this many.</summary>
    private const int Leeway = 16;

    private const int MostTrials = 12;

    /// <summary>A trial shift goes at most this many times as far as the counts that it extrapolates.</summary>
    private const double MostExtrapolation = 100;

    /// <summary>A trial between two counts takes at least this share off their interval.</summary>
    private const double LeastShrinking = 0.05;

    /// <summary>
    /// About the first eigenpairs that a selection needs, as traces. Null if groups would not help. The search that
    /// follows counts them, and finds any that are missing.
    /// </summary>
    /// <param name="solve">Solves a selection on a group's own space.</param>
    public static Eigenpairs? Find(
        Resolvent resolvent,
        Selection selection,
        int mostGroups,
        Func<Space, Selection, KeyedTraces> solve
    )
    {
        Space space = resolvent.Solver.Space;
        Pencil pencil = resolvent.Pencil;
        int groups = Math.Min(mostGroups, selection.Needed / LeastShare);
        if (
            groups < 2
            || pencil.IsComplex
            || selection.Target is not null
            || 2 * selection.Needed > resolvent.Trace.Count
        )
            return null;
        resolvent.MoveTo(pencil.HomeShift);
        if (!InertiaCount.Applies(resolvent))
            return null;

        double[] ends = [resolvent.Shift.Real, .. new double[groups]];
        long Count(int end) => resolvent.NegativePivots[ends[end]];
        for (int end = 1; end <= groups; end++)
            ends[end] = ShiftWithCount(resolvent, Count(0) + (long)selection.Needed * end / groups + Leeway / 2);

        int mine = GroupOf(space.Comm.Rank, groups, space.Comm.Size);
        using Comm group = space.Comm.Split(mine);
        Space own = space.On(
            DistributedMesh.FromParts(group, Replicate(space.Mesh, groups, mine)),
            space.Element.Order
        );
        var slice = new Selection(pencil, 0, (int)(Count(mine + 1) - Count(mine)), (ends[mine] + ends[mine + 1]) / 2)
        {
            Margin = 0,
            MostNeighbours = 0,
        };
        Complex[] values = [];
        long[] records = [];
        try
        {
            if (slice.Count > 0)
                (values, records) = Pack(solve(own, slice));
        }
        catch (UntrustedException)
        {
            // The other groups know nothing of it. The search on all ranks will meet the same trouble, if it is real.
        }
        return Gather(resolvent.Trace, groups, values, records);
    }

    private static int GroupOf(int rank, int groups, int ranks) => (int)((long)rank * groups / ranks);

    private static int FirstRank(int group, int groups, int ranks) =>
        (int)(((long)group * ranks + groups - 1) / groups);

    /// <summary>A shift with about this many negative pivots, by Weyl's law between the counts known so far.</summary>
    private static double ShiftWithCount(Resolvent resolvent, long goal)
    {
        SortedList<double, long> counts = resolvent.NegativePivots;
        for (int trial = 0; trial < MostTrials; trial++)
        {
            int above = Array.FindIndex([.. counts.Values], count => count >= goal);
            if (above >= 0 && counts.Values[above] <= goal + Leeway)
                return counts.Keys[above];
            int upper = above < 0 ? counts.Count - 1 : above;
            int lower = above < 0 ? 0 : above - 1;
            double Root(long count) =>
                Math.Pow(count - counts.Values[0], 1.0 / (resolvent.Trace.Space.Element.Dimension - 1));
            double rise = Root(counts.Values[upper]) - Root(counts.Values[lower]);
            double share = rise > 0 ? (Root(goal + Leeway / 2) - Root(counts.Values[lower])) / rise : Leeway;
            double width = Math.Max(counts.Keys[upper] - counts.Keys[lower], above < 0 ? resolvent.Pencil.Reach : 0);
            resolvent.MoveTo(
                counts.Keys[lower]
                    + (
                        above < 0
                            ? Math.Min(share, MostExtrapolation)
                            : Math.Clamp(share, LeastShrinking, 1 - LeastShrinking)
                    ) * width
            );
        }
        return counts.Keys[Array.FindLastIndex([.. counts.Values], count => count <= goal + Leeway)];
    }

    /// <summary>This rank's cells of its group's copy of the mesh.</summary>
    private static Fem.Meshes.Mesh Replicate(DistributedMesh mesh, int groups, int mine)
    {
        int ranks = mesh.Comm.Size;
        int cells = mesh.Local.CellCount;
        long total = mesh.CountCells();
        long before = (long)mesh.Comm.SumBefore([cells])[0];
        Parcel Deliver(int group)
        {
            int first = FirstRank(group, groups, ranks);
            int size = FirstRank(group + 1, groups, ranks) - first;
            return Parcel.Deliver(mesh, Indices.UpTo(cells), cell => first + (int)((before + cell) * size / total));
        }
        return Arrays.Of(groups, Deliver)[mine].Cells;
    }

    private static (Complex[] Values, long[] Records) Pack(KeyedTraces solved)
    {
        using Spectrum spectrum = solved.Spectrum;
        using Eigenpairs wanted = spectrum.Pairs.Pick(spectrum.Wanted);
        return (wanted.Values, KeyedRows.Pack(wanted.Functions, solved.Keys));
    }

    private static Eigenpairs Gather(Trace trace, int groups, Complex[] values, long[] records)
    {
        Comm all = trace.Space.Comm;
        var parts = new List<Eigenpairs>();
        for (int group = 0; group < groups; group++)
        {
            byte[] bytes = all.Broadcast(Bytes.Of<Complex>(values), FirstRank(group, groups, all.Size));
            var part = new Eigenpairs(Bytes.As<Complex>(bytes).ToArray(), trace.Blank(Bytes.As<Complex>(bytes).Length));
            if (part.Count > 0)
                KeyedRows.Fill(
                    part.Functions,
                    trace.Keys,
                    GroupOf(all.Rank, groups, all.Size) == group ? [records] : []
                );
            parts.Add(part);
        }
        var joined = Eigenpairs.Join(parts);
        parts.ForEach(part => part.Dispose());
        return joined;
    }
}
