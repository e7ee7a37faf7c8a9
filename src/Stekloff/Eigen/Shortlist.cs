namespace Stekloff.Eigen;

/// <summary>Among the eigenvalues found so far, the wanted ones and their neighbours.</summary>
/// <param name="Kept">Their numbers, in order.</param>
/// <param name="Skip">How many of them come before the wanted ones.</param>
/// <param name="Last">The last wanted eigenvalue.</param>
/// <param name="Frontier">A key past them. The list is complete if no other eigenvalue comes before it.</param>
internal sealed record Shortlist(int[] Kept, int Skip, Complex Last, double Frontier)
{
    /// <summary>How much of the gap before the next eigenvalue lies within the frontier.</summary>
    private const double ShareOfGap = 0.9;

    /// <summary>Null if more eigenvalues must be found first.</summary>
    /// <param name="isAll">Whether there are no more.</param>
    public static Shortlist? Of(Selection selection, Complex[] values, bool isAll)
    {
        if (values.Length < selection.Needed)
            return null;
        int[] order = selection.Order(values);
        Complex[] sorted = values.At(order);
        int end = EndOfNeighbours(selection, sorted);
        if (end == values.Length && !isAll)
            return null;

        Complex first = sorted[selection.Skip];
        Complex last = sorted[selection.Needed - 1];
        double before = selection.Key(sorted[end - 1]);
        double frontier =
            end == values.Length
                ? double.PositiveInfinity
                : before + ShareOfGap * (selection.Key(sorted[end]) - before);
        bool isCrowded = end < values.Length && selection.Key(sorted[end]) <= Reach(selection, last);
        if (selection.ByAbsorption && !isAll && !isCrowded)
            frontier = selection.Key(last) + Math.Max(selection.Margin, selection.Depth) * selection.KeyScale(last);

        // A mesh overstates the absorption of a mode that it hardly resolves, so any skipped one may fall far behind.
        bool IsNeighbour(int place) =>
            place < end && (selection.ByAbsorption || selection.Key(first) <= Reach(selection, sorted[place]));
        bool Mixes(int place) =>
            place - selection.Needed < selection.MostNeighbours
            && Array.Exists(sorted[selection.Skip..selection.Needed], wanted =>
                Tracker.AreWithin(Tracker.Mixing, selection.Pencil, sorted[place], wanted)
            );
        int[] places = Indices.Where(values.Length, place => IsNeighbour(place) || Mixes(place));
        if (selection.HasCompanions)
            places = [.. places.Concat(Companions.Among(selection, sorted, places)).Order()];
        return new Shortlist(order.At(places), Array.IndexOf(places, selection.Skip), last, frontier);
    }

    private static double Reach(Selection selection, Complex value) =>
        selection.Key(value) + selection.Margin * selection.KeyScale(value);

    /// <summary>The first place past the margin. In a crowd, the place of the widest gap within the limit.</summary>
    private static int EndOfNeighbours(Selection selection, Complex[] sorted)
    {
        double Gap(int place) => selection.Key(sorted[place]) - selection.Key(sorted[place - 1]);
        double reach = Reach(selection, sorted[selection.Needed - 1]);
        int end = selection.Needed;
        while (end < sorted.Length && selection.Key(sorted[end]) <= reach)
            end++;
        int limit = selection.Needed + selection.MostNeighbours;
        if (end > limit)
        {
            end = limit;
            for (int place = limit - selection.MostNeighbours / 2; place < limit; place++)
                end = Gap(place) > Gap(end) ? place : end;
        }
        while (end < sorted.Length && Gap(end) <= Tracker.Copies * selection.KeyScale(sorted[end]))
            end++;
        return end;
    }
}
