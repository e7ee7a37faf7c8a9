using Stekloff.Output.Results;

namespace Stekloff.Studies;

/// <summary>Says what a fit found, and doubts it where the data do not bear it out.</summary>
internal static class FitVerdict
{
    /// <summary>A mean relative miss above this is more than measured eigenvalues are off by.</summary>
    public const double PoorMisfit = 0.05;

    /// <summary>An index whose standard error is above this share of its size is not determined.</summary>
    private const double LooseError = 0.5;

    public static FitReport Conclude(
        Job job,
        FitData data,
        Complex[] indices,
        Linearisation linear,
        bool isSettled,
        int solves
    )
    {
        double[] errors = linear.StandardErrors();
        FittedIndex[] fitted = Arrays.Of(indices.Length, r =>
        {
            double[] own = errors[(data.Parts * r)..(data.Parts * (r + 1))];
            return new FittedIndex(
                data.Regions[r],
                indices[r],
                Array.TrueForAll(own, double.IsFinite) ? data.Change(errors, r) : null,
                !own.Any(error => error > LooseError)
            );
        });
        foreach (FittedIndex index in fitted.Where(index => !index.IsDetermined))
        {
            string why = index.StandardError is null
                ? "other values explain them just as well"
                : "its standard error is over half its size";
            job.Doubt(
                $"The data cannot determine the index of {Text.Quote(index.Region)}: {why}. "
                    + "Measure more eigenvalues or more digits, or fit fewer regions."
            );
        }

        if (linear.DegreesOfFreedom <= 0)
            job.Doubt(
                "No measurement is left over to test the fit or to give standard errors. "
                    + "Measure more eigenvalues than there are unknown regions."
            );
        if (linear.Misfit > PoorMisfit)
            job.Doubt(
                $"The model misses the measured eigenvalues by {100 * linear.Misfit:G2}% on average. "
                    + "Check the geometry, the wavenumber and the other indices, or start nearer."
            );
        else if (!isSettled)
            job.Doubt("The fit has not converged. Run it again from its result, which holds the indices reached.");
        return new FitReport(
            fitted,
            linear.Misfit,
            Math.Max(0, linear.DegreesOfFreedom),
            solves,
            data.Measured,
            linear.Matches
        );
    }
}
