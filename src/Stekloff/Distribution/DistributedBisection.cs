using System.Runtime.InteropServices;
using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>Bisection that stays conforming across the borders between ranks. Every method is collective.</summary>
internal sealed class DistributedBisection
{
    private readonly Sharing _sharing;
    private readonly int _oldVertices;
    private int _announced;

    public DistributedBisection(DistributedMesh mesh)
    {
        _sharing = mesh.Vertices.Sharing;
        _oldVertices = mesh.Local.VertexCount;
        bool[] onBorder = new bool[_oldVertices];
        onBorder.AsSpan(mesh.Vertices.SharedStart).Fill(true);
        Local = new Bisection(mesh.Local, onBorder);
    }

    public Bisection Local { get; }

    public Comm Comm => _sharing.Comm;

    /// <summary>Cuts the marked cells once, and others as conformity needs. False if no rank had one to cut.</summary>
    public bool Cut(Predicate<int> isMarked)
    {
        int[] marked = Indices.Where(Local.CellCount, cell => isMarked(cell) && Local.CanCut(cell));
        if (!Comm.Any(marked.Length > 0))
            return false;
        Array.ForEach(marked, Local.Cut);
        for (Local.Close(); Comm.Any(Local.BorderCuts.Count > _announced); Local.Close())
        {
            foreach (byte[] news in Tell(CollectionsMarshal.AsSpan(Local.BorderCuts)[_announced..]))
                Local.Learn(Bytes.As<long>(news));
            _announced = Local.BorderCuts.Count;
        }
        return true;
    }

    public (DistributedMesh Mesh, Lineage Lineage) Finish()
    {
        (Mesh mesh, Lineage lineage) = Local.Finish();
        var vertexOf = new Dictionary<long, int>();
        for (int vertex = _oldVertices; vertex < mesh.VertexCount && _sharing.Neighbours.Length > 0; vertex++)
            vertexOf[mesh.Keys[vertex]] = vertex;

        // Both ranks list their common new vertices by ascending key.
        long[] candidates = [.. Local.BorderCuts];
        Array.Sort(candidates);
        byte[][] theirs = Tell(candidates);
        int[][] items = new int[theirs.Length][];
        for (int k = 0; k < items.Length; k++)
        {
            List<int> common = [.. _sharing.Items[k]];
            foreach (long key in Bytes.As<long>(theirs[k]))
            {
                if (vertexOf.TryGetValue(key, out int vertex))
                    common.Add(vertex);
            }
            items[k] = [.. common];
        }
        return (DistributedMesh.FromParts(mesh, _sharing with { Items = items }), lineage);
    }

    private byte[][] Tell(ReadOnlySpan<long> keys)
    {
        byte[] message = Bytes.Of(keys);
        return Comm.Exchange(_sharing.Neighbours, Array.ConvertAll(_sharing.Neighbours, _ => message));
    }
}
