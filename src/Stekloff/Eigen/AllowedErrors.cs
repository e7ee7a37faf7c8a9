namespace Stekloff.Eigen;

/// <summary>
/// The error that an iteration may leave in each eigenvalue, relative to <see cref="Pencil.Scale"/>. A neighbour may
/// keep more than a wanted one, and which is which shows only as they converge, so each step asks again.
/// </summary>
/// <param name="rule">The errors that all the eigenvalues may keep, from their values.</param>
internal sealed class AllowedErrors(Complex[] guesses, Func<Complex[], double[]> rule)
{
    /// <summary>A neighbour's allowance drifts as later groups converge. This much of a drift does not count.</summary>
    private const double Drift = 2;

    /// <summary>Relatively. A value this near a branch may prove to be that branch, by its function.</summary>
    private const double NearABranch = 0.05;

    /// <summary>A companion only has to stay recognisable.</summary>
    private const double CompanionError = 1e-3;

    private readonly Complex[] _latest = [.. guesses];
    private readonly double[] _granted = rule(guesses);

    /// <summary>What each was last allowed.</summary>
    public IReadOnlyList<double> Granted => _granted;

    /// <summary>False if one was let off as a neighbour, and later groups have made it a wanted one.</summary>
    public bool StillHold => rule(_latest).Zip(_granted).All(pair => pair.Second <= Drift * pair.First);

    /// <summary>An error for the first guesses, of which the rest are <see cref="Companions"/>.</summary>
    public static AllowedErrors OfBranches(Pencil pencil, Complex[] guesses, int branches, double error) =>
        new(guesses, values =>
        {
            Complex[] successors = values.At(
                Assignment.Cheapest(branches, values.Length, (i, j) => (guesses[i] - values[j]).Magnitude)
            );
            bool MayBeBranch(Complex value) =>
                Array.Exists(successors, successor => Tracker.AreWithin(NearABranch, pencil, value, successor));
            return Array.ConvertAll(values, value => MayBeBranch(value) ? error : Math.Max(error, CompanionError));
        });

    /// <summary>For a group that converges together, now that its eigenvalues have become these.</summary>
    /// <param name="members">The group's places among the guesses.</param>
    public double[] Update(List<int> members, Complex[] values)
    {
        foreach ((int k, int member) in members.Index())
            _latest[member] = values[k];

        double[] errors = rule(_latest);
        members.ForEach(member => _granted[member] = errors[member]);
        return errors.At([.. members]);
    }
}
