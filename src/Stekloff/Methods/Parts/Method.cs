using Stekloff.Problems;

namespace Stekloff.Methods.Parts;

/// <summary>One value of <c>method.name</c>: its defaults, its cost, and its steps.</summary>
internal abstract class Method
{
    /// <summary>
    /// From the coarse to the fine mesh, unless the case says otherwise: the papers' smallest experiments.
    /// </summary>
    private const int UsualRefinements = 2;

    public abstract MethodTraits Traits { get; }

    /// <summary>
    /// A copy with every key that applies set, and no other. The default suits a scheme on two or more levels.
    /// </summary>
    /// <exception cref="InputException">The keys do not fit together. The caller names the file.</exception>
    public virtual MethodSettings Complete(MethodSettings given)
    {
        MethodSettings complete = WithLevels(given, UsualRefinements);
        if (complete.Ratio > 1)
            return complete;
        string least =
            given.Refinements == 0 ? "method.refinements must be at least 1" : "method.subdivision must be at least 2";
        throw new InputException($"{least} for {Traits.Name}. Use the direct method to stay on one mesh.");
    }

    /// <summary>
    /// The memory that it needs, over all ranks. The default is that of an eigensolve on the finest mesh.
    /// </summary>
    public virtual double Bytes(Sizes sizes) => sizes.EigensolveBytes(sizes.FineCells, sizes.Order);

    /// <summary>Collective.</summary>
    public abstract Outcome Solve(MethodRun run);

    /// <summary>The name, and the keys that say how the finest mesh is made.</summary>
    protected MethodSettings WithLevels(MethodSettings given, int usualRefinements)
    {
        if (given is { Refinements: not null, Subdivision: not null })
            throw new InputException("method.refinements and method.subdivision are both given. Keep one of them.");
        return new MethodSettings
        {
            Name = Traits.Name,
            Refinements = given.Subdivision is null ? given.Refinements ?? usualRefinements : null,
            Subdivision = given.Subdivision,
        };
    }
}

/// <summary>What the rest of the program must know of a method before it runs.</summary>
internal sealed record MethodTraits(string Name)
{
    /// <summary>Whether it refines the mesh as it sees fit.</summary>
    public bool Adapts { get; init; }

    /// <summary>Whether it picks its own orders too, and so has a tolerance by default.</summary>
    public bool ChoosesOrder { get; init; }

    public bool NeedsDefiniteForm { get; init; } = true;

    /// <summary>Whether it factorises on the coarse mesh alone.</summary>
    public bool UsesMultigrid { get; init; }

    /// <summary>Whether it can use a <see cref="ProblemType.Iteration"/>.</summary>
    public bool UsesOwnIteration { get; init; }

    /// <summary>
    /// What a sweep pays to carry its eigenpairs through a point, over solving there. The default is that of a method
    /// whose eigenpairs live on the coarse mesh.
    /// </summary>
    public double WalkingCost { get; init; } = 0.15;

    public bool Suits(ProblemType type) => type.HasDefiniteForm || !NeedsDefiniteForm;
}
