using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Stekloff.Algebra;

internal static unsafe class Cache
{
    /// <summary>
    /// Starts loading a line. The processor cannot foresee a mesh's neighbours, and waiting for them halves a sweep's
    /// speed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Fetch(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }
}
