namespace Stekloff.Runtime;

/// <summary>The values of <c>solver.linear</c>.</summary>
internal enum SolverKind
{
    Auto,
    Factorisation,
    Multigrid,
    Petsc,
}

/// <summary>What the case and the memory allow the linear solvers.</summary>
/// <param name="MostFactorised">
/// For an order, the most unknowns that can be factorised. Null if the case was admitted only because all its systems
/// can.
/// </param>
internal sealed record SolverPolicy(SolverKind Kind, Func<int, double>? MostFactorised = null)
{
    /// <summary>Whether the user has asked for iteration, even where a factorisation would be quicker.</summary>
    public bool Insists => IsIterative(Kind);

    /// <summary>Whether any system has been solved by iteration.</summary>
    public bool HasIterated { get; set; }

    public static SolverKind KindNamed(string name) => Enum.Parse<SolverKind>(name, ignoreCase: true);

    public static bool IsIterative(SolverKind kind) => kind is SolverKind.Multigrid or SolverKind.Petsc;
}
