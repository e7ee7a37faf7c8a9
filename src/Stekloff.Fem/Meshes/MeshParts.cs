using System.Runtime.InteropServices;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Takes meshes apart, packs the parts for another rank and joins them again. Cells keep their vertex order.
/// </summary>
internal static class MeshParts
{
    /// <summary>The chosen cells, in that order, with vertices numbered as the cells meet them.</summary>
    public static Mesh Extract(Mesh mesh, ReadOnlySpan<int> cells)
    {
        int[] newCell = Spans.Filled(mesh.CellCount, -1);
        int[] newVertex = Spans.Filled(mesh.VertexCount, -1);
        int[] connectivity = Spans.Rows(mesh.Cells, mesh.Corners, cells);
        var vertices = new List<int>();
        foreach (ref int vertex in connectivity.AsSpan())
        {
            if (newVertex[vertex] < 0)
            {
                newVertex[vertex] = vertices.Count;
                vertices.Add(vertex);
            }
            vertex = newVertex[vertex];
        }
        for (int i = 0; i < cells.Length; i++)
            newCell[cells[i]] = i;

        var boundary = new BoundaryFacet[mesh.Boundary.Length];
        int kept = 0;
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            if (newCell[facet.Cell] >= 0)
                boundary[kept++] = facet with { Cell = newCell[facet.Cell] };
        }
        Mesh part = mesh with
        {
            Labels = mesh.Labels.At(cells),
            Boundary = boundary[..kept],
            Curvature = mesh.Curvature is null
                ? null
                : mesh.Curvature with
                {
                    Patches = mesh.Curvature.Patches.At(cells),
                },
        };
        return WithVertices(part, CollectionsMarshal.AsSpan(vertices), connectivity);
    }

    /// <summary>
    /// The mesh whose vertex i is the old <paramref name="vertices"/>[i], with cells already renumbered.
    /// </summary>
    public static Mesh WithVertices(Mesh mesh, ReadOnlySpan<int> vertices, int[] cells) =>
        mesh with
        {
            Coordinates = Spans.Rows(mesh.Coordinates, mesh.Dimension, vertices),
            Keys = mesh.Keys.At(vertices),
            Cells = cells,
            Curvature = mesh.Curvature is null
                ? null
                : mesh.Curvature with
                {
                    StraightCoordinates = Spans.Rows(mesh.Curvature.StraightCoordinates, mesh.Dimension, vertices),
                },
        };

    public static void Pack(Mesh mesh, BinaryWriter writer)
    {
        Write(writer, mesh.Coordinates);
        Write(writer, mesh.Keys);
        Write(writer, mesh.Cells);
        Write(writer, mesh.Labels);
        Write(writer, mesh.Boundary);
        Write(writer, mesh.Curvature?.StraightCoordinates ?? []);
        Write(writer, mesh.Curvature?.Patches ?? []);
    }

    /// <summary>
    /// Joins packed parts of the mesh that <paramref name="like"/> belongs to. Equal keys become one vertex.
    /// </summary>
    public static Mesh Unpack(Mesh like, IEnumerable<BinaryReader> parts)
    {
        List<double> coordinates = [];
        List<double> straight = [];
        List<long> keys = [];
        List<int> cells = [];
        List<int> labels = [];
        List<int> patches = [];
        List<int> firstCopies = [];
        List<BoundaryFacet> boundary = [];
        Dictionary<long, int> vertexOf = [];
        foreach (BinaryReader reader in parts)
        {
            coordinates.AddRange(Read<double>(reader));
            long[] partKeys = Read<long>(reader);
            foreach (long key in partKeys)
            {
                if (vertexOf.TryAdd(key, firstCopies.Count))
                    firstCopies.Add(keys.Count);
                keys.Add(key);
            }
            foreach (int vertex in Read<int>(reader))
                cells.Add(vertexOf[partKeys[vertex]]);
            int firstCell = labels.Count;
            labels.AddRange(Read<int>(reader));
            foreach (BoundaryFacet facet in Read<BoundaryFacet>(reader))
                boundary.Add(facet with { Cell = facet.Cell + firstCell });
            straight.AddRange(Read<double>(reader));
            patches.AddRange(Read<int>(reader));
        }
        Mesh joined = like with
        {
            Coordinates = [.. coordinates],
            Keys = [.. keys],
            Labels = [.. labels],
            Boundary = [.. boundary],
            Curvature = like.Curvature is null
                ? null
                : new Curvature(like.Curvature.Shape, [.. straight], [.. patches]),
        };
        return WithVertices(joined, CollectionsMarshal.AsSpan(firstCopies), [.. cells]);
    }

    public static void Write<T>(BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.ReadInt32()];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
