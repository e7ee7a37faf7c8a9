namespace Stekloff.Spaces;

/// <summary>Gathers a graph's nodes into small, round and connected groups.</summary>
internal static class Aggregation
{
    /// <summary>In edges of the graph, about how wide a group is.</summary>
    public const int Width = 4;

    /// <summary>
    /// A seed takes the nodes within two edges of it, if at least this share of them is still free. The rest then join
    /// a neighbour's group.
    /// </summary>
    private const double LeastFreeShare = 0.6;

    /// <param name="isMember">By node: whether it is to be in a group.</param>
    public static List<int[]> Gather(Sparsity graph, bool[] isMember)
    {
        int[] groupOf = Spans.Filled(isMember.Length, -1);
        List<List<int>> groups = [];
        IEnumerable<int> Neighbours(int node) =>
            new ArraySegment<int>(graph.Columns, graph.Offsets[node], graph.Offsets[node + 1] - graph.Offsets[node])
                .Where(other => isMember[other]);
        void Join(int node, int group)
        {
            groupOf[node] = group;
            groups[group].Add(node);
        }

        int[] members = Indices.Where(isMember.Length, node => isMember[node]);
        bool IsFree(int node) => groupOf[node] < 0;
        foreach (int seed in members.Where(node => IsFree(node) && Neighbours(node).All(IsFree)))
        {
            int[] ball = [.. Neighbours(seed).SelectMany(Neighbours).Distinct()];
            int[] free = Array.FindAll(ball, IsFree);
            if (free.Length < LeastFreeShare * ball.Length)
                continue;
            groups.Add([]);
            Array.ForEach(free, node => Join(node, groups.Count - 1));
        }

        int GroupBeside(int node) =>
            Neighbours(node).Select(near => groupOf[near]).FirstOrDefault(group => group >= 0, -1);

        // Each round takes only the nodes beside the groups as they were, so that those grow evenly.
        for (int[] left = members; left.Length > 0; left = Array.FindAll(left, IsFree))
        {
            int[] chosen = Array.ConvertAll(left, node => IsFree(node) ? GroupBeside(node) : -1);
            foreach (int k in Indices.Where(left.Length, k => chosen[k] >= 0))
                Join(left[k], chosen[k]);
        }
        return groups.ConvertAll(group => group.ToArray());
    }
}
