namespace Stekloff.Adaptivity;

/// <summary>How large a space may grow.</summary>
/// <param name="MostFactorised">For an order, the most unknowns whose factorisation fits in the memory.</param>
/// <param name="MaxUnknowns">The user's own limit.</param>
internal sealed record Budget(Func<int, double> MostFactorised, long? MaxUnknowns)
{
    public SizeLimit At(int order)
    {
        double fitting = MostFactorised(order);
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
            ? "the memory allows no more unknowns. Use more machines"
            : $"method.maxUnknowns is {Unknowns:F0}. Raise it";
}
