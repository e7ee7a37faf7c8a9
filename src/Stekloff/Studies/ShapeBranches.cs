using Stekloff.Algebra;
using Stekloff.Eigen;

namespace Stekloff.Studies;

/// <summary>The branches of a sweep through shapes, as they stand on one body. Only the first rank has them.</summary>
/// <param name="Samples">A function for each branch.</param>
/// <param name="Ties">
/// Branches that have been copies of each other from the start, so their order is still open.
/// </param>
/// <param name="Places">Of each branch, among the eigenvalues that were solved for there.</param>
internal sealed record ShapeBranches(ShapeSamples Samples, List<List<int>> Ties, int[] Places)
{
    /// <summary>The wanted eigenvalues, and after them their copies that are not wanted.</summary>
    /// <param name="copies">The eigenvalues that were solved for, in groups that cannot be told apart.</param>
    public static ShapeBranches Begin(ShapeSamples found, List<List<int>> copies, int[] wanted)
    {
        List<List<int>> held = copies.FindAll(group => group.Exists(wanted.Contains));
        int[] places = [.. wanted.Union(held.SelectMany(group => group))];
        return new ShapeBranches(
            found with
            {
                Values = found.Values.PickColumns(places),
            },
            held.ConvertAll(group => group.Order().Select(place => Array.IndexOf(places, place)).ToList()),
            places
        );
    }

    /// <summary>
    /// The branches on the next body, or null unless each has a function there that is much like its own.
    /// </summary>
    /// <param name="copies">See <see cref="Begin"/>.</param>
    public ShapeBranches? Continue(ShapeSamples found, List<List<int>> copies)
    {
        if (found.Values.Columns < Places.Length)
            return null;

        // A tie, like a set of copies, is known only as a whole, so likeness is measured between their spans.
        Dense old = Orthonormal(found, Samples.CarriedTo(found), Ties);
        Dense next = Orthonormal(found, found.Values, copies);
        Dense overlaps = found.Products(next, old);
        List<int>[] tieOf = GroupOf(Ties, Places.Length);
        List<int>[] copiesOf = GroupOf(copies, next.Columns);
        Dense likeness = Dense.Of(Places.Length, next.Columns, (from, to) =>
            tieOf[from].Sum(i => copiesOf[to].Sum(j => Math.Pow(overlaps[j, i].Magnitude, 2)))
            / Math.Min(tieOf[from].Count, copiesOf[to].Count)
        );
        int[] places = Assignment.Cheapest(Places.Length, next.Columns, (from, to) => -likeness[from, to].Real);
        if (Indices.Any(places.Length, from => !(Math.Sqrt(likeness[from, places[from]].Real) > Tracker.LeastOverlap)))
            return null;

        // Copies that part take their places in the usual order.
        List<List<int>> ties = [];
        foreach (List<int> tie in Ties)
        {
            foreach ((int branch, int place) in tie.Zip([.. tie.Select(member => places[member]).Order()]))
                places[branch] = place;
            ties.AddRange(tie.GroupBy(branch => copiesOf[places[branch]]).Select(part => part.ToList()));
        }

        // Where branches cross, each keeps the part of the copies' span that it came from.
        var turn = new Dense(next.Columns, places.Length);
        foreach (List<int> tie in ties)
        {
            List<int> span = copiesOf[places[tie[0]]];
            List<int> origin = tieOf[tie[0]];
            Dense shared = Dense.Of(span.Count, origin.Count, (i, j) => overlaps[span[i], origin[j]]);
            Dense directions = (shared * shared.Adjoint()).HermitianEigenpairs().Vectors;
            for (int k = 0; k < tie.Count * span.Count; k++)
                turn[span[k % span.Count], tie[k / span.Count]] = directions[
                    k % span.Count,
                    span.Count - 1 - k / span.Count
                ];
        }
        return new ShapeBranches(found with { Values = next * turn }, ties, places);
    }

    private static List<int>[] GroupOf(List<List<int>> groups, int count) =>
        Arrays.Of(count, member => groups.Find(group => group.Contains(member))!);

    /// <summary>The same functions, made orthonormal within each group.</summary>
    private static Dense Orthonormal(ShapeSamples on, Dense functions, List<List<int>> groups)
    {
        var result = new Dense(functions.Rows, functions.Columns);
        foreach (List<int> group in groups)
        {
            Dense members = functions.PickColumns(group);
            Dense basis = members * on.Products(members, members).ScaledOrthonormaliser(Dense.Dependent);
            for (int k = 0; k < basis.Columns; k++)
                result.Paste(basis.PickColumns([k]), 0, group[k]);
        }
        return result;
    }
}
