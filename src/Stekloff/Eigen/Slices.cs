using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Converges the eigenvalues nearest a shift, a slice of the spectrum at a time. It promises nothing about what it
/// misses; that is for the counts and bounds to find. Collective throughout.
/// </summary>
/// <param name="tolerance">On each residual, relative to the eigenvalue of the resolvent.</param>
internal sealed class Slices(Resolvent resolvent, FoundModes found, double tolerance)
{
    /// <summary>
    /// Past this many eigenvalues, the dense work of one slice outgrows the cost of another factorisation.
    /// </summary>
    public const int Largest = 128;

    /// <summary>Up to this many, SLEPc's single Krylov sequence needs fewer solves than blocks do.</summary>
    public const int MostForSlepc = 16;

    /// <summary>Wider blocks solve no faster for each column, and converge more slowly.</summary>
    private const int WidestBlock = 16;

    /// <summary>A basis of this many vectors for each eigenvalue, plus some, shows a poor shift.</summary>
    private const int MostVectorsEach = 6;
    private const int MostExtraVectors = 300;

    /// <summary>No slice converges with a smaller basis, so its Ritz pairs are not looked at before.</summary>
    private const double LeastVectorsEach = 1.5;

    /// <summary>See <see cref="LeastVectorsEach"/>.</summary>
    private const int LeastSteps = 4;

    /// <summary>Keeps clear of an eigenvalue that was found before, but is not locked here.</summary>
    private const double InsideRadius = 0.99;

    /// <summary>With this many times that basis and nothing converged, the shift will not serve.</summary>
    private const int Hopeless = 4;

    /// <summary>Of the shift's size: how far from the nearest eigenvalues a crowd may begin.</summary>
    private const double CrowdShare = 0.2;

    /// <summary>Eigenvalues spread over this share of their distance from the shift converge well from there.</summary>
    private const double WellSpread = 0.8;

    /// <summary>
    /// A move towards a crowd leaves between these shares of the distance, so that it neither overshoots nor crawls.
    /// </summary>
    private const double LeastDistanceLeft = 0.05;

    /// <summary>See <see cref="LeastDistanceLeft"/>.</summary>
    private const double MostDistanceLeft = 0.4;

    /// <summary>Of the tolerance. SLEPc's pairs must still meet it in our norm, which is not theirs.</summary>
    private const double SlepcShare = 0.1;

    private Trace Trace => resolvent.Trace;

    /// <summary>
    /// Gives the values of about this many more eigenpairs, or of all that are left if those are few.
    /// </summary>
    /// <param name="isFirst">Whether nothing has been found yet, and the eigenvalues are not crowded.</param>
    public Complex[] Converge(Complex shift, int count, bool isFirst = false)
    {
        resolvent.MoveTo(shift);
        count = (int)Math.Min(count, found.Remaining);
        (List<LockedSpace> locked, double radius) = found.LockedNearby(2 * Largest);
        Block? fromSlepc = isFirst && count <= MostForSlepc && 3 * count <= Trace.Count ? FromSlepc(count) : null;
        using Block start = fromSlepc ?? Trace.Noise(Width(count));
        using var arnoldi = new Arnoldi(resolvent, start, locked);
        RitzPairs ritz = arnoldi.GrowTo(
            fromSlepc is not null ? 1 : (int)(LeastVectorsEach * count) + LeastSteps * start.Columns
        );
        int[] Nearest() => [.. Converged(ritz).TakeWhile(j => 1 / ritz.Values[j].Magnitude < InsideRadius * radius)];
        while (Converged(ritz).Length < count && !arnoldi.IsExhausted)
        {
            if (arnoldi.Size > MostVectorsEach * count + MostExtraVectors && Converged(ritz).Length > 0)
                break;
            if (arnoldi.Size > Hopeless * (MostVectorsEach * count + MostExtraVectors))
                throw NotConverged();
            ritz = arnoldi.Grow();
        }

        int before = found.Values.Length;
        if (Nearest() is { Length: > 0 } nearest)
            found.Add(arnoldi, ritz, nearest);
        return found.Values[before..];
    }

    /// <summary>
    /// Strong reaction crowds the first eigenvalues far from zero, where they converge slowly. A few steps show where
    /// the crowd begins, and this gives a shift near there.
    /// </summary>
    public Complex Approach(Complex shift, Selection selection)
    {
        const int Width = 4;
        const int Steps = 5;
        const int MostMoves = 7;
        for (int moves = 0; moves < MostMoves; moves++)
        {
            resolvent.MoveTo(shift);
            using Block start = Trace.Noise(Width);
            using var arnoldi = new Arnoldi(resolvent, start, found.Locked);
            RitzPairs ritz = arnoldi.GrowTo(Steps * Width);
            if (arnoldi.IsExhausted)
                break;

            // The crowd may begin beside the nearest eigenvalues, since it can run past the shift.
            double radius = 2 / ritz.Values[ritz.Dominant[0]].Magnitude + CrowdShare * shift.Magnitude;
            int count = Math.Max(ritz.Count / 3, ritz.Values.Count(value => radius * value.Magnitude > 1));
            Complex[] near = Array.ConvertAll(ritz.Dominant[..count], j => resolvent.EigenvalueFor(ritz.Values[j]));
            Complex first = near[selection.Order(near)[0]];
            double[] distances = Array.ConvertAll(near, value => (value - first).Magnitude);
            double spread = distances[Indices.SortedBy(near.Length, j => distances[j])[Width]];

            // The crowd is nearer than these Ritz values show, so the shift stops well short of them.
            double share = spread / (first - shift).Magnitude;
            if (share > WellSpread && Array.IndexOf(near, first) < 2 * Width)
                break;
            shift = first + Math.Clamp(share / 2, LeastDistanceLeft, MostDistanceLeft) * (shift - first);
        }
        return shift;
    }

    /// <summary>The eigenvalues of a solid come in larger clusters, which a block should be able to hold.</summary>
    private int Width(int count)
    {
        int widest = Trace.Space.Element.Dimension == 3 ? 2 * WidestBlock : WidestBlock;
        int panels = count * widest / Largest / Panel.Narrow;
        return Math.Clamp(panels * Panel.Narrow, Panel.Narrow, widest);
    }

    /// <summary>The converged pairs that are nearer the shift than any other.</summary>
    private int[] Converged(RitzPairs ritz)
    {
        int count = 0;
        while (count < Math.Min(ritz.Count, found.Remaining) && ritz.Residual(ritz.Dominant[count]) < tolerance)
            count++;
        return ritz.Dominant[..count];
    }

    /// <summary>Null if its single sequence stalls, as it can when the count ends inside a tight cluster.</summary>
    private Block? FromSlepc(int count)
    {
        using Block noise = Trace.Noise(1);
        using Block rightSides = Trace.RightSides(noise);
        using Block start = resolvent.Solve(rightSides);
        using Block functions = resolvent.Solver.NearestEigenfunctions(count, SlepcShare * tolerance, start)
            ?? throw NotConverged();
        return functions.Columns > 0 ? Trace.Of(functions) : null;
    }

    private UntrustedException NotConverged() =>
        new(
            "The eigensolver did not converge near λ = "
                + $"{Text.Number(resolvent.Pencil.Sign * resolvent.Shift, Text.FewDigits)}. "
                + "Remove any PETSc options that limit it, or set eigenvalues.target nearer to the eigenvalues that "
                + "you want."
        );
}
