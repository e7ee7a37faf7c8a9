using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Problems;
using Stekloff.Spaces;

namespace Stekloff.Methods.Parts;

/// <summary>
/// All that a method is given. The method changes none of it: it notes its stages in the journal, and returns the rest
/// in its <see cref="Outcome"/>.
/// </summary>
internal sealed class MethodRun : IDisposable
{
    private readonly Resources _resources = new();

    public required Job Job { get; init; }

    public required Problem Problem { get; init; }

    public required Selection Selection { get; init; }

    public required MethodSettings Settings { get; init; }

    /// <summary>The mesh as it was read, before any refinement.</summary>
    public required DistributedInput Input { get; init; }

    public required Hierarchy Levels { get; init; }

    public required Sizes Sizes { get; init; }

    public required Budget Budget { get; init; }

    public required Journal Journal { get; init; }

    /// <summary>The spaces' order, unless the method is free to choose it.</summary>
    public int? FixedOrder { get; init; }

    /// <summary>Whether the body is so many wavelengths wide that those set the cost.</summary>
    public bool HasManyWaves { get; init; }

    /// <summary>What a neighbouring case left, continued to this one. The method takes over its functions.</summary>
    public WarmStart? Start { get; init; }

    public Level Coarse => Levels.Coarse;

    /// <summary>Keeps something that the outcome still needs, until the run is disposed.</summary>
    public T Own<T>(T resource)
        where T : IDisposable => _resources.Own(resource);

    public void Dispose() => _resources.Dispose();
}
