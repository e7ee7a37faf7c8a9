using Stekloff.Fem.Meshes;

namespace Stekloff.Runtime;

/// <summary>Arrays and lists as checkpoints hold them. Any change here makes a new version of their format.</summary>
internal static class BinaryLists
{
    public static void Write(this BinaryWriter writer, double[] values) => MeshParts.Write(writer, values);

    public static void Write(this BinaryWriter writer, Complex[] values) => MeshParts.Write(writer, values);

    public static double[] ReadDoubles(this BinaryReader reader) => MeshParts.Read<double>(reader);

    public static Complex[] ReadComplexes(this BinaryReader reader) => MeshParts.Read<Complex>(reader);

    public static void WriteList<T>(this BinaryWriter writer, List<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        items.ForEach(write);
    }

    public static List<T> ReadList<T>(this BinaryReader reader, Func<T> read) =>
        [.. Arrays.Of(reader.ReadInt32(), _ => read())];
}
