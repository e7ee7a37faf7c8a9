using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>
/// Which local items (vertices or nodes) other ranks also hold. Two ranks list their common items in the same order,
/// and the lowest rank that holds an item owns it.
/// </summary>
internal sealed record Sharing(Comm Comm, int[] Neighbours, int[][] Items)
{
    /// <summary>
    /// Matches the vertices on the parts' surfaces by key, each key at a rank chosen by its value. Collective.
    /// </summary>
    public static Sharing Discover(Comm comm, Mesh part) =>
        comm.Size == 1 ? new Sharing(comm, [], []) : Discover(comm, part, SurfaceVertices(part));

    /// <summary>The same for any of the vertices, whose list it reorders.</summary>
    public static Sharing Discover(Comm comm, Mesh part, int[] vertices)
    {
        long[] keys = part.Keys.At(vertices);
        Array.Sort(keys, vertices);
        Outbox questions = new(comm, 2);
        Outbox answers = new(comm, 2);
        foreach (long key in keys)
            questions.Add(questions.HomeOf(key), key, comm.Rank);
        long[] heard = questions.Deliver();
        long[] asked = new long[heard.Length / 2];
        int[] askers = new int[asked.Length];
        for (int i = 0; i < asked.Length; i++)
        {
            asked[i] = heard[2 * i];
            askers[i] = (int)heard[2 * i + 1];
        }
        Array.Sort(asked, askers);
        for (int first = 0, end = 0; first < asked.Length; first = end)
        {
            while (end < asked.Length && asked[end] == asked[first])
                end++;
            for (int to = first; to < end; to++)
            {
                for (int other = first; other < end; other++)
                {
                    if (other != to)
                        answers.Add(askers[to], asked[first], askers[other]);
                }
            }
        }
        long[] pairs = answers.Deliver();
        var places = new SortedDictionary<int, List<int>>();
        for (int i = 0; i < pairs.Length; i += 2)
        {
            places.TryAdd((int)pairs[i + 1], []);
            places[(int)pairs[i + 1]].Add(Array.BinarySearch(keys, pairs[i]));
        }
        return new Sharing(
            comm,
            [.. places.Keys],
            [.. places.Values.Select(list => list.Order().Select(place => vertices[place]).ToArray())]
        );
    }

    /// <summary>From shared vertices, the edges or faces that each neighbour also holds, in an agreed order.</summary>
    public int[][] Common(Entities entities, int vertexCount)
    {
        // Having all its vertices on a neighbour does not put an entity there, so the two ranks compare candidates.
        int[] places = Neighbours.Length > 0 ? Spans.Filled(vertexCount, -1) : [];
        int size = entities.Size;
        byte[][] offers = new byte[Neighbours.Length][];
        var around = new List<int>();
        for (int k = 0; k < Neighbours.Length; k++)
        {
            around.Clear();
            for (int place = 0; place < Items[k].Length; place++)
            {
                places[Items[k][place]] = place;
                entities.ListFrom(Items[k][place], around);
            }
            var offer = new List<int>();
            for (int i = 0; i < around.Count; i += size)
            {
                if (places[around[i + 1]] < 0 || places[around[i + size - 1]] < 0)
                    continue;
                for (int v = 0; v < size; v++)
                    offer.Add(places[around[i + v]]);
            }
            offers[k] = Bytes.Of(offer);
            foreach (int vertex in Items[k])
                places[vertex] = -1;
        }

        byte[][] received = Comm.Exchange(Neighbours, offers);
        int[][] common = new int[Neighbours.Length][];
        for (int k = 0; k < Neighbours.Length; k++)
        {
            List<int> theirs = Lookup(entities, Items[k], received[k]);
            if (Neighbours[k] > Comm.Rank)
            {
                HashSet<int> confirmed = [.. theirs];
                theirs = Lookup(entities, Items[k], offers[k]).FindAll(confirmed.Contains);
            }
            common[k] = [.. theirs];
        }
        return common;
    }

    /// <summary>From shared vertices, the shared nodes of a layout.</summary>
    public Sharing Extend(NodeLayout layout, int vertexCount)
    {
        bool hasVertexNodes = layout.Element.UnknownsOn(vertices: 1) > 0;
        List<int>[] nodes = Array.ConvertAll(Items, vertices => new List<int>(hasVertexNodes ? vertices : []));
        foreach (EntityNodes group in layout.Groups)
        {
            int[][] common = Common(group.Entities, vertexCount);
            for (int k = 0; k < Neighbours.Length; k++)
            {
                foreach (int entity in common[k])
                {
                    for (int i = 0; i < group.Each; i++)
                        nodes[k].Add(group.First + entity * group.Each + i);
                }
            }
        }
        return this with { Items = Array.ConvertAll(nodes, list => list.ToArray()) };
    }

    /// <summary>Marks on every rank the items that any rank has marked.</summary>
    public void Spread(bool[] marks) => Spread(marks, (own, other) => own || other);

    /// <summary>Gives each shared item the same value on all its ranks.</summary>
    /// <param name="combine">Its result must not depend on the order of the ranks.</param>
    public void Spread<T>(T[] values, Func<T, T, T> combine)
        where T : unmanaged
    {
        byte[][] received = Comm.Exchange(Neighbours, Array.ConvertAll(Items, items => Bytes.Of<T>(values.At(items))));
        for (int k = 0; k < Neighbours.Length; k++)
        {
            ReadOnlySpan<T> theirs = Bytes.As<T>(received[k]);
            for (int i = 0; i < Items[k].Length; i++)
                values[Items[k][i]] = combine(values[Items[k][i]], theirs[i]);
        }
    }

    private static int[] SurfaceVertices(Mesh part)
    {
        var facets = new Entities(part, part.Dimension);
        int[] cells = facets.CountCells();
        bool[] onSurface = new bool[part.VertexCount];
        for (int slot = 0; slot < facets.OfCells.Length; slot++)
        {
            for (int v = 0; v < part.Corners && cells[facets.OfCells[slot]] == 1; v++)
                onSurface[part.Cell(slot / part.Corners)[v]] |= v != slot % part.Corners;
        }

        return Indices.Where(onSurface.Length, vertex => onSurface[vertex]);
    }

    private static List<int> Lookup(Entities entities, int[] vertices, byte[] offer)
    {
        ReadOnlySpan<int> places = Bytes.As<int>(offer);
        Span<int> corners = stackalloc int[entities.Size];
        var found = new List<int>();
        for (int i = 0; i < places.Length; i += corners.Length)
        {
            for (int v = 0; v < corners.Length; v++)
                corners[v] = vertices[places[i + v]];
            if (entities.Find(corners) is >= 0 and int entity)
                found.Add(entity);
        }
        return found;
    }
}
