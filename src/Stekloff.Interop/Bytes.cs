using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>Arrays of unmanaged values as the bytes that <see cref="Comm"/> carries.</summary>
internal static class Bytes
{
    public static byte[] Of<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values).ToArray();

    public static byte[] Of<T>(List<T> values)
        where T : unmanaged => Of<T>(CollectionsMarshal.AsSpan(values));

    public static Span<T> As<T>(byte[]? bytes)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(bytes.AsSpan());
}
