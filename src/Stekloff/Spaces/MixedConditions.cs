using Stekloff.Fem.Meshes;

namespace Stekloff.Spaces;

/// <summary>What vanishes of a vector field on the walls.</summary>
internal enum WallCondition
{
    WholeField,
    TangentialPart,
}

/// <summary>Where the functions of a <see cref="MixedSpace"/> are fixed at zero.</summary>
/// <param name="PinnedMultiplier">The points or edges where the multiplier vanishes, if any.</param>
internal sealed record MixedConditions(WallCondition Wall, SegmentTree? PinnedMultiplier = null);
