using System.Runtime.CompilerServices;
using Stekloff.Fem.Meshes;

namespace Stekloff.Reading;

/// <summary>What a mesh file lists: its heading on every rank, and some of its nodes and elements on each.</summary>
/// <param name="Nodes">Those whose home is this rank.</param>
/// <param name="Pieces">This rank's pieces of the lists of points, lines, triangles and tetrahedra.</param>
internal sealed record Listing(Heading Heading, List<Node> Nodes, List<Element[]>[] Pieces);

/// <summary>All that a file says apart from its nodes and elements.</summary>
internal sealed record Heading(int Dimension, TagTable Regions, TagTable Boundaries, List<string> Warnings)
{
    /// <summary>From the mesh that the first rank has read. Collective.</summary>
    public static Heading Broadcast(Comm comm, RawMesh? raw)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        if (raw is not null)
        {
            writer.Write(raw.Dimension);
            raw.Simplices(raw.Dimension).Tags.Write(writer);
            raw.Simplices(raw.Dimension - 1).Tags.Write(writer);
            writer.WriteList(raw.Warnings, writer.Write);
        }
        using var reader = new BinaryReader(new MemoryStream(comm.Broadcast(stream.ToArray())));
        return new Heading(
            reader.ReadInt32(),
            TagTable.Read(reader),
            TagTable.Read(reader),
            reader.ReadList(reader.ReadString)
        );
    }
}

/// <param name="Number">As the file's elements name it.</param>
/// <param name="Place">In the file's list. Its key comes from this.</param>
internal readonly record struct Node(int Number, int Place, Point3 Point)
{
    public long Key => Mesh.MixKey(Place);
}

/// <summary>A straight simplex.</summary>
internal struct Element
{
    /// <summary>
    /// Its place in the file's list of its kind. A cell then gets its place on the curve in the high 32 bits.
    /// </summary>
    public long Order;

    public int Label;

    public NodeList Nodes;

    public readonly int Place => (int)Order;
}

/// <summary>The numbers of a simplex's nodes.</summary>
[InlineArray(4)]
internal struct NodeList
{
    private int _first;
}
