namespace Stekloff.Adaptivity;

/// <summary>How large a space may grow.</summary>
/// <param name="MostSolved">For an order, the most unknowns whose leanest solver fits in the memory.</param>
/// <param name="MostFactorised">The same for a factorisation.</param>
/// <param name="MaxUnknowns">The user's own limit.</param>
internal sealed record Budget(Func<int, double> MostSolved, Func<int, double> MostFactorised, long? MaxUnknowns)
{
    /// <param name="factorisedShare">Of the unknowns, where it is known that some must be factorised.</param>
    public SizeLimit At(int order, double factorisedShare = 0)
    {
        double fitting = Math.Min(MostSolved(order), MostFactorised(order) / factorisedShare);
        return MaxUnknowns <= fitting
            ? new SizeLimit(MaxUnknowns.Value, IsMemory: false)
            : new SizeLimit(fitting, IsMemory: true);
    }
}

/// <summary>The most unknowns that a method may solve for, and what sets that.</summary>
internal sealed record SizeLimit(double Unknowns, bool IsMemory)
{
    public string Obstacle =>
        IsMemory
            ? "the next step would need more memory than there is. Use more machines"
            : $"method.maxUnknowns is {Unknowns:F0}. Raise it";
}
