namespace Stekloff;

/// <summary>The keys under <c>solver</c>.</summary>
public sealed record SolverSettings
{
    /// <summary>How large systems are solved: "auto", "factorisation", "multigrid" or "petsc".</summary>
    public string? Linear { get; set; }
}
