using Stekloff.Fem.Meshes;

namespace Stekloff.Spaces;

/// <summary>A space, with the coarser one that it was refined from and where its cells lie in that one's.</summary>
internal sealed class Level(Space space, Level? parent = null, Lineage? lineage = null)
{
    public Space Space => space;

    public Level? Parent => parent;

    /// <summary>How many times wider the parent's cells are. Collective.</summary>
    public double Coarsening =>
        Math.Pow((double)space.Mesh.CellCount / parent!.Space.Mesh.CellCount, 1.0 / space.Element.Dimension);

    /// <summary>For scalar spaces.</summary>
    public Prolongation FromParent => field ??= new Prolongation(parent!.Space, space, lineage!);

    /// <summary>Splits every edge into equal parts. Collective.</summary>
    public Level Refine(int parts = 2)
    {
        var subdivision = new Subdivision(space.Element.Dimension, parts);
        return new Level(space.On(space.Mesh.Subdivide(subdivision), space.Element.Order), this, subdivision.Lineage);
    }

    /// <summary>
    /// Another kind of space on this mesh, refined from a level of that kind on the parent's. Collective.
    /// </summary>
    public Level Beside(Level coarse) => new(coarse.Space.On(space.Mesh, coarse.Space.Element.Order), coarse, lineage);

    /// <summary>A copy on this level of functions on this or a coarser one. Collective.</summary>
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
    /// The transpose of <see cref="Prolong"/>, which takes right-hand sides down to a coarser space. Collective.
    /// </summary>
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
