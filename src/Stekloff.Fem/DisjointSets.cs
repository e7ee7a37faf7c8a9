namespace Stekloff.Fem;

/// <summary>Union–find, where each set is named by its lowest member.</summary>
internal sealed class DisjointSets(int count)
{
    private readonly int[] _parents = Indices.UpTo(count);

    public int Find(int member)
    {
        while (_parents[member] != member)
        {
            // Halving the path keeps later searches short.
            _parents[member] = _parents[_parents[member]];
            member = _parents[member];
        }
        return member;
    }

    public void Join(int first, int second)
    {
        first = Find(first);
        second = Find(second);
        _parents[Math.Max(first, second)] = Math.Min(first, second);
    }

    /// <summary>The sets, each ascending, in the order of their lowest members.</summary>
    public List<List<int>> Sets()
    {
        var sets = new List<List<int>>();
        int[] places = new int[_parents.Length];
        for (int member = 0; member < places.Length; member++)
        {
            if (Find(member) == member)
            {
                places[member] = sets.Count;
                sets.Add([]);
            }
            sets[places[Find(member)]].Add(member);
        }
        return sets;
    }
}
