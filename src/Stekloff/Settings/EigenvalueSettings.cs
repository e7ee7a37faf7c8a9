namespace Stekloff;

/// <summary>The keys under <c>eigenvalues</c>.</summary>
public sealed record EigenvalueSettings
{
    /// <summary>How many.</summary>
    public int? Count { get; set; }

    /// <summary>The position of the first, from 1.</summary>
    public int? First { get; set; }

    /// <summary>Orders the eigenvalues by their distance from this number.</summary>
    public Complex? Target { get; set; }
}
