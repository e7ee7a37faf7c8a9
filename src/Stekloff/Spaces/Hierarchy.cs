namespace Stekloff.Spaces;

/// <summary>
/// A coarse level and its uniform refinements up to the finest, which are built when they are first asked for. Every
/// method that gives a level is collective.
/// </summary>
/// <param name="ratio">The finest mesh's edges along each coarse one.</param>
internal sealed class Hierarchy(Job job, Level coarse, int ratio)
{
    /// <summary>Splitting edges into more parts at once makes the table of a cell's children dear to build.</summary>
    private const int MostPartsInPlane = 32;
    private const int MostPartsInSolid = 8;

    /// <summary>From this many nodes on, a refinement leaves enough garbage to raise the peak memory.</summary>
    private const int CollectFrom = 200_000;

    private readonly List<Level> _levels = [coarse];
    private readonly int[] _parts = PartsOf(ratio);

    public Level Coarse => coarse;

    /// <summary>The levels above the coarse one.</summary>
    public int Refinements => _parts.Length;

    public Level Finest => this[Refinements];

    /// <summary>The coarse level refined this many times.</summary>
    public Level this[int refinements]
    {
        get
        {
            while (_levels.Count <= refinements)
                _levels.Add(Refine(_levels[^1], PartsAt(_levels.Count)));
            return _levels[refinements];
        }
    }

    /// <summary>
    /// For each level, into how many parts it cuts the edges of the one below: the prime factors of a ratio. The
    /// largest come first, so that the dear fine levels are halvings where they can be.
    /// </summary>
    public static int[] PartsOf(int ratio)
    {
        var factors = new List<int>();
        for (int factor = 2; ratio > 1; factor++)
        {
            for (; ratio % factor == 0; ratio /= factor)
                factors.Insert(0, factor);
        }
        return [.. factors];
    }

    /// <summary>Into how many parts a level cuts the edges of the one below it.</summary>
    public int PartsAt(int level) => _parts[level - 1];

    /// <summary>
    /// The finest level in as few refinements as is cheap, for methods that have no use for those between.
    /// </summary>
    /// <param name="keepsLastStep">Whether the level just below the finest is built too.</param>
    public Level LeapToFinest(bool keepsLastStep = false)
    {
        int mostParts = coarse.Space.Element.Dimension == 2 ? MostPartsInPlane : MostPartsInSolid;
        int joinable = keepsLastStep ? _parts.Length - 1 : _parts.Length;
        Level level = coarse;
        int next = 0;
        while (next < _parts.Length)
        {
            int parts = _parts[next++];
            while (next < joinable && parts * _parts[next] <= mostParts)
                parts *= _parts[next++];
            level = Refine(level, parts);
        }
        return level;
    }

    private Level Refine(Level level, int parts)
    {
        using Phase phase = job.Begin("refine");
        Level fine = level.Refine(parts);
        // Refinement's tables are as large as the mesh, and the collector cannot see that the vectors will need their
        // room.
        if (fine.Space.Nodes.Count > CollectFrom)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            Adapter.TrimHeap();
        }
        return fine;
    }
}
