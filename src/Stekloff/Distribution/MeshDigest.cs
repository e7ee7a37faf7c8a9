using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using Stekloff.Fem.Meshes;

namespace Stekloff.Distribution;

/// <summary>
/// The hash of a whole input mesh's arrays, by which checkpoints know it. Any change here makes a new version of their
/// format.
/// </summary>
internal static class MeshDigest
{
    /// <summary>For a mesh in parts, the first rank takes each array from one rank at a time. Collective.</summary>
    /// <param name="boundary">This rank's run of the whole mesh's list, with the whole mesh's cell numbers.</param>
    public static string Of(MeshShare share, BoundaryFacet[] boundary, TagTable regions, TagTable boundaries)
    {
        Comm comm = share.Comm;
        var hash = new XxHash3();
        void Append<T>(T[] values)
            where T : unmanaged
        {
            if (comm.IsRoot)
            {
                hash.Append(MemoryMarshal.AsBytes(values.AsSpan()));
                for (int rank = 1; rank < comm.Size; rank++)
                    hash.Append(comm.Exchange([rank], [[]])[0]);
            }
            else
                comm.Exchange([0], [Bytes.Of<T>(values)]);
        }

        Mesh mesh = share.Local;
        int[] vertices = share.NewVertices();
        Append(Spans.Rows(mesh.Coordinates, mesh.Dimension, vertices));
        Append(mesh.Keys.At(vertices));
        Append(comm.Size == 1 ? mesh.Cells : share.VertexNumbers().At(mesh.Cells));
        Append(mesh.Labels);
        Append(boundary);
        Append(mesh.Curvature?.Patches ?? []);
        foreach (TagTable table in (TagTable[])[regions, boundaries])
        {
            for (int label = 0; label < table.LabelCount; label++)
            {
                string tags = string.Join(' ', Array.ConvertAll(table.TagsOf(label), table.Describe));
                hash.Append(Encoding.UTF8.GetBytes($"{tags};"));
            }
        }
        return Convert.ToHexString(comm.Broadcast(hash.GetCurrentHash()));
    }
}
