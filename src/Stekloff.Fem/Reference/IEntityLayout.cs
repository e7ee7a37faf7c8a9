namespace Stekloff.Fem.Reference;

/// <summary>
/// How an element shares its unknowns out among a cell's entities: first its vertices, then its edges and faces in the
/// order of <see cref="Lattice.SubSimplices"/>, then its inside. Numbering and distribution need nothing else of it.
/// </summary>
internal interface IEntityLayout
{
    /// <summary>In one cell.</summary>
    int Count { get; }

    /// <summary>On each entity with this many vertices. A vertex has at most one.</summary>
    int UnknownsOn(int vertices);

    /// <summary>
    /// The orientation. For each unknown of an entity as a cell lists them, its place in the order that all the
    /// entity's cells agree on.
    /// </summary>
    /// <param name="ranks">For each of the entity's vertices, a number that orders it among the others.</param>
    int[] Places(int[] ranks);

    /// <summary>A cell's unknowns that lie on the facet opposite a vertex.</summary>
    int[] FacetPoints(int facet);
}
