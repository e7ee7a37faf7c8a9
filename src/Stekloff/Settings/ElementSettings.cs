namespace Stekloff;

/// <summary>The keys under <c>element</c>.</summary>
public sealed record ElementSettings
{
    /// <summary>The polynomial degree.</summary>
    public int? Order { get; set; }

    /// <summary>The pair of elements for <c>stokes</c>.</summary>
    public string? Family { get; set; }

    /// <summary>The integration rule for <c>maxwell</c>.</summary>
    public string? Quadrature { get; set; }
}
