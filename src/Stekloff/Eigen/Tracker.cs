using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Answers three questions for every method and study: which eigenvalues are copies, which new function continues an
/// old one, and whether another eigenvalue may have passed the wanted ones. Distances are relative to
/// <see cref="Pencil.Scale"/>.
/// </summary>
internal static class Tracker
{
    /// <summary>Only rounding parts these, so any combination of their functions is an eigenfunction.</summary>
    public const double ExactCopies = 1e-10;

    /// <summary>Copies that a fine mesh has parted.</summary>
    public const double Copies = 1e-6;

    /// <summary>
    /// Copies that a coarse mesh has parted. Their functions turn into each other at the least change.
    /// </summary>
    public const double NearCopies = 1e-3;

    /// <summary>Distinct eigenvalues whose functions a finer mesh may still mix.</summary>
    public const double Mixing = 0.02;

    /// <summary>
    /// A Ritz vector with less than this in the span of the guesses has more in common with something else.
    /// </summary>
    public const double LeastLikeness = 0.6;

    /// <summary>Through a change of the problem, each function must keep this much of its predecessor.</summary>
    public const double LeastOverlap = 0.9;

    /// <summary>
    /// An eigenvalue that was left out is taken to move at most this many times as far, relatively, as any that was
    /// followed. The lower factor is for schemes that can only doubt their result; the higher for those that can search
    /// again.
    /// </summary>
    public const double LikelyTravel = 2;
    public const double CautiousTravel = 5;

    /// <summary>Eigenvalues this near are taken for copies, however small their errors seem.</summary>
    private const double LeastCopyDistance = Copies / 10;

    /// <summary>Far from zero, eigenvalues within this share of their size converge well from one shift.</summary>
    private const double RelativeReach = 0.7;

    /// <summary>A shorter run is worth its extra factorisation only for a gap this many times as wide.</summary>
    private const double ClearlyWider = 1.5;

    public static bool AreWithin(double nearness, Pencil pencil, Complex first, Complex second) =>
        (first - second).Magnitude < nearness * pencil.Scale(second);

    /// <summary>Groups values so that those within a distance of each other share a group.</summary>
    public static List<List<int>> Groups(double nearness, Pencil pencil, Complex[] values) =>
        Indices.Clusters(values.Length, (i, j) => AreWithin(nearness, pencil, values[i], values[j]));

    /// <summary>Groups the values that their errors leave no way to tell apart, short of distinct ones.</summary>
    public static List<List<int>> CopiesWithin(Func<int, double> error, Pencil pencil, Complex[] values) =>
        Indices.Clusters(values.Length, (i, j) =>
        {
            double nearness = (error(i) + error(j)) / pencil.Scale(values[j]);
            return AreWithin(Math.Clamp(nearness, LeastCopyDistance, NearCopies), pencil, values[i], values[j]);
        });

    /// <summary>
    /// Groups values that converge well from one shift. Far from zero the gaps grow, and so does a shift's reach.
    /// </summary>
    public static List<List<int>> SharingAShift(Pencil pencil, Complex[] values) =>
        Indices.Clusters(values.Length, (i, j) => ShareAShift(pencil, values[i], values[j]));

    public static bool ShareAShift(Pencil pencil, Complex one, Complex other) =>
        (one - other).Magnitude < pencil.Reach + RelativeReach * Math.Min(one.Magnitude, other.Magnitude);

    /// <summary>
    /// Cuts many values into runs along the real axis that each suit one shift and one block. Each cut lies in the
    /// widest gap nearby, since a run converges slowly if its neighbour has an eigenvalue as near to its shift.
    /// </summary>
    public static List<int[]> Runs(Pencil pencil, Complex[] values)
    {
        const int Shortest = 16;
        const int Longest = 48;
        var runs = new List<int[]>();
        foreach (List<int> group in SharingAShift(pencil, values))
        {
            int[] row = Spans.Rows([.. group], 1, Indices.SortedBy(group.Count, k => values[group[k]].Real));
            double Gap(int place) => values[row[place]].Real - values[row[place - 1]].Real;
            int first = 0;
            while (row.Length - first > Longest)
            {
                int end = first + Longest;
                for (int place = end - 1; place >= first + Shortest; place--)
                    end = Gap(place) > ClearlyWider * Gap(end) ? place : end;
                runs.Add(row[first..end]);
                first = end;
            }
            runs.Add(row[first..]);
        }
        return runs;
    }

    /// <summary>
    /// How much of each unit vector lies in the span of others, from 0 to 1, in orthonormal coordinates.
    /// </summary>
    public static double[] SharesInSpan(Dense spanning, Dense vectors)
    {
        Dense basis = spanning * (spanning.Adjoint() * spanning).ScaledOrthonormaliser(Dense.Dependent);
        return Arrays.Of(vectors.Columns, (basis.Adjoint() * vectors).ColumnNorm);
    }

    /// <summary>For each old function a different new one, so that they have the most in common in all.</summary>
    /// <param name="likeness">Of an old function and a new one.</param>
    public static int[] Successors(int count, Func<int, int, double> likeness) =>
        Assignment.Cheapest(count, count, (from, to) => -likeness(from, to));

    /// <summary>
    /// Normalised pairs, each in the place of the old function that it overlaps most. Copies of a multiple eigenvalue
    /// are turned towards the old functions too, which keeps branches apart where they cross. Collective.
    /// </summary>
    public static Eigenpairs Align(Pencil pencil, Eigenpairs pairs, Block old)
    {
        using Block rightSides = pencil.Mass.Apply(old);
        Dense overlaps = pairs.Functions.Dot(rightSides, conjugate: true);
        double[] squares = old.RealProducts(rightSides, old.OwnedRows);
        var copiesOf = new List<int>[pairs.Count];
        foreach (List<int> copies in Groups(ExactCopies, pencil, pairs.Values))
            copies.ForEach(copy => copiesOf[copy] = copies);
        double Share(int from, int to) =>
            copiesOf[to].Sum(copy => Math.Pow(overlaps[copy, from].Magnitude, 2)) / squares[from];

        int[] successors = Successors(pairs.Count, Share);
        var turn = new Dense(pairs.Count, pairs.Count);
        for (int from = 0; from < pairs.Count; from++)
        {
            if (Share(from, successors[from]) < 0.5)
                turn[successors[from], from] = 1;
            else
                copiesOf[successors[from]].ForEach(copy => turn[copy, from] = overlaps[copy, from]);
        }
        Block functions = pairs.Functions.Times(turn.ScaleColumns(j => 1 / turn.ColumnNorm(j)));
        return new Eigenpairs(pairs.Values.At(successors), functions);
    }

    /// <summary>
    /// Whether each new function lies mostly in the span of its predecessor and that one's near copies. Collective.
    /// </summary>
    /// <param name="count">How many of them to judge, if not all.</param>
    public static bool Continues(Pencil pencil, Eigenpairs old, Eigenpairs next, int? count = null)
    {
        using Block rightSides = pencil.Mass.Apply(old.Functions);
        Dense gram = old.Functions.Dot(rightSides, conjugate: true);
        Dense overlaps = rightSides.Dot(next.Functions, conjugate: true);
        bool AreNear(Complex[] values, int i, int j) => AreWithin(NearCopies, pencil, values[i], values[j]);
        return Indices.All(count ?? old.Count, j =>
        {
            int[] near = Indices.Where(old.Count, i => AreNear(old.Values, i, j) || AreNear(next.Values, i, j));
            Dense products = Dense.Of(near.Length, 1, (i, _) => overlaps[near[i], j]);
            return (gram.Minor(near).ScaledOrthonormaliser(Dense.Dependent).Adjoint() * products).ColumnNorm(0)
                > LeastOverlap;
        });
    }

    /// <summary>
    /// How far an eigenvalue near some value may move in the order, relatively, by how far others have. One far beyond
    /// it counts for less: near a pole, μ moves in proportion to its square.
    /// </summary>
    public static double Travel(Selection selection, Complex[] before, Complex[] after, Complex near)
    {
        double travel = 0;
        for (int j = 0; j < before.Length; j++)
        {
            double own = Math.Abs(selection.Key(after[j]) - selection.Key(before[j])) / selection.KeyScale(before[j]);
            travel = Math.Max(
                travel,
                own * Math.Min(1, (selection.Pencil.Scale(near) + selection.Pencil.Reach) / before[j].Magnitude)
            );
        }
        return travel;
    }

    /// <summary>The place of the first wanted eigenvalue that one left out may have passed, or −1.</summary>
    /// <param name="before">The wanted eigenvalues when the surroundings were established.</param>
    /// <param name="after">What each has become.</param>
    /// <param name="factor">See <see cref="LikelyTravel"/>.</param>
    public static int FirstOvertaken(
        Selection selection,
        Surroundings around,
        Complex[] before,
        Complex[] after,
        double factor
    )
    {
        if (selection.KeepsColumns)
            return -1;
        double start = before.Min(selection.Key);
        double[] travels = Array.ConvertAll(around.Others, other => Travel(selection, before, after, other));
        bool MayPass(int k, int j)
        {
            Complex other = around.Others[k];
            double lead = selection.Key(after[j]) - selection.Key(other);
            double reach = factor * travels[k] * selection.KeyScale(other);
            return selection.Key(other) < start
                ? lead < reach || MayPassPole(selection, other, travels[k])
                : -lead < reach;
        }
        Complex last = before[selection.Order(before)[^1]];
        double nearest = around.Frontier - factor * Travel(selection, before, after, last) * selection.KeyScale(last);
        return Indices.First(after.Length, j =>
            selection.Key(after[j]) > nearest || Indices.Any(travels.Length, k => MayPass(k, j))
        );
    }

    /// <summary>
    /// The place of the first wanted eigenvalue whose order against another is within their errors, or −1. Eigenvalues
    /// that are themselves about as near as their errors do not count, since it is no matter which comes first.
    /// </summary>
    /// <param name="keyErrors">For each value, how far off its key may be.</param>
    /// <param name="errors">For each value, how far off it may be.</param>
    public static int FirstTie(Selection selection, Complex[] values, double[] keyErrors, double[] errors)
    {
        const double Distinct = 10;
        bool Tie(int i, int j) =>
            Math.Abs(selection.Key(values[i]) - selection.Key(values[j])) < keyErrors[i] + keyErrors[j]
            && (values[i] - values[j]).Magnitude > Distinct * (errors[i] + errors[j])
            && !AreWithin(NearCopies, selection.Pencil, values[i], values[j]);
        int[] all = Indices.UpTo(values.Length);
        return selection.KeepsColumns
            ? -1
            : Array.FindIndex(selection.Wanted(values), i => Array.Exists(all, j => Tie(i, j)));
    }

    /// <summary>
    /// Whether a skipped eigenvalue is so large that refinement may take it through its pole to the end of the order.
    /// The pole is about 2 / |μ| away, in relative terms, and moves about as far as the eigenvalues that were followed.
    /// </summary>
    private static bool MayPassPole(Selection selection, Complex skipped, double travel) =>
        selection.ByRealPart && -skipped.Real * travel > 2 * selection.Pencil.Unit;
}
