using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Adaptivity;

/// <summary>A space on a refinement of another's base mesh, perhaps with layers of its own.</summary>
/// <param name="Lineage">Where the cells of its base lie in the other's.</param>
internal sealed record NextSpace(Space Space, Lineage Lineage)
{
    /// <summary>As <see cref="Level.Carry"/>. What the old layers resolved is lost on the way. Collective.</summary>
    public Block Carry(Job job, Block functions)
    {
        if (Space.Mesh.Layers is not Layers layers)
            return new Level(Space, new Level(functions.Space), Lineage).Carry(job, functions);
        using Phase phase = job.Begin("refine");
        using Block plain = functions.WithoutLayers();
        using Block onBase = plain.Onto(Space.On(layers.Base, Space.Element.Order), Lineage);
        return new Level(Space, new Level(onBase.Space), layers.Lineage).Carry(job, onBase);
    }
}
