namespace Stekloff;

/// <summary>What a solve found. Every rank gets the same result.</summary>
public sealed class Result
{
    internal Result(CaseDefinition definition) => Case = definition;

    /// <summary>The case, with its defaults filled in.</summary>
    public CaseDefinition Case { get; }

    /// <summary>The eigenvalues asked for, in order.</summary>
    public IReadOnlyList<Eigenvalue> Eigenvalues { get; internal init; } = [];

    /// <summary>The unknowns of the finest global space.</summary>
    public long Unknowns { get; internal init; }

    /// <summary>False when the eigenvalues may be wrong; <see cref="Warnings"/> then says why.</summary>
    public bool Trusted { get; internal init; }

    /// <summary>What the user should know about this run.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal string? Strategy { get; init; }

    internal IReadOnlyList<Stage> Stages { get; init; } = [];

    internal IReadOnlyList<RegionReport> Regions { get; init; } = [];

    internal double[] CellsPerRank { get; init; } = [];

    internal double[] PeakBytesPerRank { get; init; } = [];

    internal Dictionary<string, PhaseTime> Timings { get; init; } = [];
}

/// <summary>One eigenvalue λ.</summary>
public sealed class Eigenvalue
{
    internal Eigenvalue(int index, Complex value, double? errorEstimate) => (Index, Value, ErrorEstimate) = (index, value, errorEstimate);

    /// <summary>Its position in the order, from 1.</summary>
    public int Index { get; }

    /// <summary>λ itself.</summary>
    public Complex Value { get; }

    /// <summary>The estimated distance to the exact eigenvalue, where the method has one.</summary>
    public double? ErrorEstimate { get; }
}

/// <param name="Iterations">Krylov iterations of the stage's slowest solve, where it has any.</param>
internal sealed record Stage(string Name, long Unknowns, int Order, Eigenvalue[] Eigenvalues, int? Iterations);

internal sealed record RegionReport(double[] Centre, double HalfWidth, long Unknowns, int[] Ranks, double StartSeconds, double EndSeconds);

internal sealed record PhaseTime(double Min, double Mean, double Max);
