namespace Stekloff;

/// <summary>The keys under <c>output</c>.</summary>
public sealed record OutputSettings
{
    /// <summary>Whether to write eigenfunctions for ParaView.</summary>
    public bool? Fields { get; set; }

    /// <summary>Whether to write modes.npz, with the eigenfunctions' values on the boundary.</summary>
    public bool? Modes { get; set; }

    /// <summary>Whether to add each eigenvalue's derivatives, for a <c>scattering</c> problem.</summary>
    public bool? Derivatives { get; set; }

    /// <summary>Whether to save a checkpoint after each level or adaptive step.</summary>
    public bool? Checkpoints { get; set; }

    /// <summary>Whether to write report.html.</summary>
    public bool? Report { get; set; }
}
