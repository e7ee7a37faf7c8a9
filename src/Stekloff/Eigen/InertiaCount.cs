namespace Stekloff.Eigen;

/// <summary>
/// Counts a real pencil's eigenvalues by Sylvester's law of inertia. The negative pivots of A − σB are the eigenvalues
/// below σ, plus those of the Dirichlet problem below zero, which no shift changes. Collective throughout.
/// </summary>
internal sealed class InertiaCount(Resolvent resolvent, FoundModes found, Selection selection)
{
    /// <summary>Each look further down the real axis goes this many times as far.</summary>
    private const double Stride = 4;

    /// <summary>The very middle of an interval is often an eigenvalue of a simple body.</summary>
    private const double NearlyHalf = 0.4863;

    /// <summary>A saddle-point matrix has pivots for its multipliers too, and one of those is mere rounding.</summary>
    public static bool Applies(Resolvent resolvent) =>
        resolvent.NegativePivots.Count > 0 && resolvent.Trace.Space.Constraints == 0;

    /// <summary>
    /// The first interval before the frontier whose count differs from what was found there, or null.
    /// </summary>
    public Gap? FirstGap(double frontier)
    {
        if (selection.Target is Complex target)
        {
            double half = Math.Sqrt(Math.Max(0, frontier * frontier - target.Imaginary * target.Imaginary));
            return FirstGap(CountAt(target.Real - half), CountAt(target.Real + half));
        }

        // The Dirichlet count cannot be negative, so it is not needed if the found ones explain every pivot.
        double end = CountAt(frontier);
        if (Unexplained(end) == 0)
            return null;
        double start = resolvent.Pencil.ClampingShift;
        if (resolvent.Pencil.IsPositive)
            resolvent.NegativePivots[start] = 0;
        return FirstGap(CountAt(start), end);
    }

    private Gap? FirstGap(double start, double end)
    {
        if (Unexplained(end) == Unexplained(start))
            return null;
        double[] shifts = [.. resolvent.NegativePivots.Keys.Where(shift => shift >= start && shift <= end)];
        int after = Array.FindIndex(shifts, shift => Unexplained(shift) != Unexplained(start));
        double left = shifts[after - 1];
        double right = shifts[after];
        long missing = Unexplained(right) - Unexplained(left);

        // Bisection would take dozens of factorisations to come back from the far end of the axis.
        double far = Math.Min(right, 0) - (Stride - 1) * resolvent.Pencil.Scale(right);
        return far > left + (right - far) ? new Gap(far, 0) : new Gap(left + NearlyHalf * (right - left), missing);
    }

    /// <summary>Gives the shift where the pivots were counted, which is this one unless it is an eigenvalue.</summary>
    private double CountAt(double shift)
    {
        if (resolvent.NegativePivots.ContainsKey(shift))
            return shift;
        resolvent.MoveTo(shift);
        return resolvent.Shift.Real;
    }

    private long Unexplained(double shift) =>
        resolvent.NegativePivots[shift] - found.Values.Count(value => value.Real < shift);

    /// <summary>
    /// Where to factorise next, and how many eigenvalues are missing around there: zero if that is not known.
    /// </summary>
    internal sealed record Gap(double Shift, long Missing);
}
