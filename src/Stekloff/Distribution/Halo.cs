using System.Runtime.CompilerServices;

namespace Stekloff.Distribution;

/// <summary>
/// Adds up the rows of a vector that several ranks hold, so that each copy has the total. Neighbours only.
/// </summary>
internal sealed unsafe class Halo(Numbering numbering)
{
    private readonly Sharing _sharing = numbering.Sharing;
    private readonly List<Buffers> _buffers = [];

    public void Sum<T>(T* rows, int width)
        where T : unmanaged, INumberBase<T>
    {
        if (_sharing.Neighbours.Length > 0)
            End(Begin(rows, width), rows, width);
    }

    /// <summary>Gives ghost rows their owners' values.</summary>
    public void CopyToGhosts(double* rows, int width)
    {
        ClearGhosts(rows, width);
        Sum(rows, width);
    }

    /// <summary>Clears the fixed rows too.</summary>
    public void ClearGhosts(double* rows, int width) =>
        new Span<double>(rows + (long)numbering.Owned * width, (numbering.Count - numbering.Owned) * width).Clear();

    /// <summary>Sends the shared rows. Other rows may be worked on until <see cref="End"/>.</summary>
    public PendingExchange Begin<T>(T* rows, int width)
        where T : unmanaged
    {
        int rowBytes = width * sizeof(T);
        Buffers buffers = BuffersFor(rowBytes);
        for (int k = 0; k < _sharing.Neighbours.Length; k++)
        {
            int[] items = _sharing.Items[k];
            for (int i = 0; i < items.Length; i++)
                Unsafe.CopyBlockUnaligned(
                    ref buffers.Outgoing[k][i * rowBytes],
                    ref *(byte*)(rows + (long)items[i] * width),
                    (uint)rowBytes
                );
        }
        return _sharing.Comm.BeginExchange(_sharing.Neighbours, buffers.Outgoing, buffers.Incoming);
    }

    public void End<T>(PendingExchange exchange, T* rows, int width)
        where T : unmanaged, INumberBase<T>
    {
        exchange.Wait();
        Buffers buffers = BuffersFor(width * sizeof(T));
        for (int k = 0; k < _sharing.Neighbours.Length; k++)
        {
            int[] items = _sharing.Items[k];
            fixed (byte* incoming = buffers.Incoming[k])
            {
                for (int i = 0; i < items.Length; i++)
                {
                    for (int lane = 0; lane < width; lane++)
                        rows[(long)items[i] * width + lane] += ((T*)incoming)[i * width + lane];
                }
            }
        }
    }

    private Buffers BuffersFor(int rowBytes)
    {
        foreach (Buffers known in _buffers)
        {
            if (known.RowBytes == rowBytes)
                return known;
        }
        byte[][] Allocate() => Array.ConvertAll(_sharing.Items, items => new byte[items.Length * rowBytes]);
        _buffers.Add(new Buffers(rowBytes, Allocate(), Allocate()));
        return _buffers[^1];
    }

    private sealed record Buffers(int RowBytes, byte[][] Outgoing, byte[][] Incoming);
}
