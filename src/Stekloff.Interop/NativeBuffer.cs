using System.Runtime.InteropServices;

namespace Stekloff.Interop;

/// <summary>
/// Zeroed memory on a cache-line boundary. A large one returns to the system as soon as it is disposed.
/// </summary>
internal sealed unsafe class NativeBuffer : IDisposable
{
    private const int CacheLine = 64;

    /// <summary>
    /// From this size, memory is mapped. That costs system calls, but the heap would keep it once freed.
    /// </summary>
    private const long MappedFrom = 8 << 20;

    private readonly long _bytes;

    public NativeBuffer(long bytes)
    {
        _bytes = Math.Max(bytes, CacheLine);
        if (_bytes >= MappedFrom)
        {
            Pointer = Adapter.Map((nuint)_bytes);
            if (Pointer == null)
                throw new InsufficientMemoryException();
        }
        else
        {
            Pointer = NativeMemory.AlignedAlloc((nuint)_bytes, CacheLine);
            NativeMemory.Clear(Pointer, (nuint)_bytes);
        }
    }

    public void* Pointer { get; private set; }

    public void Dispose()
    {
        if (Pointer != null && _bytes >= MappedFrom)
            Adapter.Unmap(Pointer, (nuint)_bytes);
        else
            NativeMemory.AlignedFree(Pointer);
        Pointer = null;
    }
}
