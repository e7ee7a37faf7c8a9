using Stekloff.Algebra;
using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>A space, with the coarser one that it was refined from and the prolongation between them.</summary>
internal sealed record Level(Space Space, Level? Parent = null, Prolongation? FromParent = null)
{
    /// <summary>Splits every edge into equal parts. Collective.</summary>
    public Level Refine(int parts = 2)
    {
        var subdivision = new Subdivision(Space.Element.Dimension, parts);
        var fine = new Space(Space.Mesh.Subdivide(subdivision), Space.Element.Order, Space.Dirichlet);
        return new Level(fine, this, new Prolongation(Space, fine, subdivision));
    }

    /// <summary>A copy on this level of functions on this or a coarser one.</summary>
    public Block Prolong(Block functions)
    {
        if (functions.Space == Space)
            return functions.Copy();
        if (functions.Space == Parent!.Space)
            return FromParent!.Prolong(functions);
        using Block onParent = Parent.Prolong(functions);
        return FromParent!.Prolong(onParent);
    }

    /// <summary>The transpose of <see cref="Prolong"/>, which takes loads down to a coarser space. Collective.</summary>
    public Block Restrict(Block loads, Space coarse)
    {
        if (coarse == Space)
            return loads.Copy();
        if (coarse == Parent!.Space)
            return FromParent!.Restrict(loads);
        using Block onParent = FromParent!.Restrict(loads);
        return Parent.Restrict(onParent, coarse);
    }
}
