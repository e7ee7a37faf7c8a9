using Stekloff.Distribution;
using Stekloff.Fem.Meshes;

namespace Stekloff.Spaces;

/// <summary>
/// A space, with the transfer from the coarser one that it came from: by uniform refinement, by bisection, by a higher
/// degree, or by several of those at once. Every method is collective.
/// </summary>
/// <param name="lineage">Where its cells lie in the parent's.</param>
internal sealed class Level(Space space, Level? parent = null, Lineage? lineage = null)
{
    public Space Space => space;

    public Level? Parent => parent;

    /// <summary>How many times wider the parent's cells are.</summary>
    public double Coarsening =>
        Math.Pow((double)space.Mesh.CountCells() / parent!.Space.Mesh.CountCells(), 1.0 / space.Element.Dimension);

    /// <summary>For scalar spaces.</summary>
    public Prolongation FromParent => field ??= new Prolongation(parent!.Space, space, lineage!);

    /// <summary>Splits every edge into equal parts.</summary>
    public Level Refine(int parts = 2)
    {
        var subdivision = new Subdivision(space.Element.Dimension, parts);
        return Child(space.Mesh.Subdivide(subdivision), subdivision.Lineage, space.Element.Order);
    }

    /// <summary>The same mesh at a higher order.</summary>
    public Level Raise(int order) => Child(space.Mesh, Lineage.Same(space.Element.Dimension), order);

    /// <summary>The same kind of space on any refinement of the mesh.</summary>
    public Level Child(DistributedMesh mesh, Lineage descent, int order) => new(space.On(mesh, order), this, descent);

    /// <summary>Another kind of space on this mesh, refined from a level of that kind on the parent's.</summary>
    public Level Beside(Level coarse) => coarse.Child(space.Mesh, lineage!, coarse.Space.Element.Order);

    /// <summary>A copy on this level of functions on this or a coarser one.</summary>
    public Block Prolong(Block functions)
    {
        if (functions.Space == space)
            return functions.Copy();
        if (functions.Space == parent!.Space)
            return space.Components.Length == 1 ? FromParent.Prolong(functions) : functions.Onto(space, lineage!);
        using Block onParent = parent.Prolong(functions);
        return Prolong(onParent);
    }

    /// <summary>
    /// Moves on from the parent for good. The functions are interpolated with no table that would outlive the call,
    /// and the mesh is repartitioned if it has become uneven, so the result may lie on a copy of this space.
    /// </summary>
    public Block Carry(Job job, Block functions)
    {
        using Phase phase = job.Begin("refine");
        Block carried = functions.Onto(space, lineage!);
        using (job.Begin("partition"))
            return carried.Rebalanced();
    }

    /// <summary>The transpose of <see cref="Prolong"/>, which takes right-hand sides down to a coarser space.</summary>
    public Block Restrict(Block rightSides, Space coarse)
    {
        if (coarse == space)
            return rightSides.Copy();
        if (coarse == parent!.Space)
            return FromParent.Restrict(rightSides);
        using Block onParent = FromParent.Restrict(rightSides);
        return parent.Restrict(onParent, coarse);
    }
}
