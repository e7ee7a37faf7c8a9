using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;

namespace Stekloff.Output.Results;

/// <summary>
/// Writes NumPy's .npz format: a zip archive of arrays, each with one line of text before its numbers. They are stored
/// unpacked, since digits hardly compress.
/// </summary>
internal sealed class NumpyArchive(Stream stream) : IDisposable
{
    /// <summary>NumPy aligns the numbers to this many bytes.</summary>
    private const int Alignment = 64;

    /// <summary>Numbers in one write. All of them could be more bytes than a span can count.</summary>
    private const int Chunk = 1 << 20;

    private readonly ZipArchive _zip = new(stream, ZipArchiveMode.Create, leaveOpen: true);

    /// <summary>The magic word, and version 1.0.</summary>
    private static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', 1, 0];

    /// <param name="values">Row by row. A complex number takes two.</param>
    public void Add(string name, double[] values, bool isComplex, params int[] shape) =>
        Add(name, isComplex ? "c16" : "f8", values, shape);

    public void Add(string name, long[] values, params int[] shape) => Add(name, "i8", values, shape);

    public void Dispose() => _zip.Dispose();

    private void Add<T>(string name, string type, T[] values, int[] shape)
        where T : unmanaged
    {
        string lengths = string.Concat(shape.Select(length => $"{length}, "));
        char order = BitConverter.IsLittleEndian ? '<' : '>';
        string header = $"{{'descr': '{order}{type}', 'fortran_order': False, 'shape': ({lengths}), }}";
        int used = Signature.Length + sizeof(ushort) + header.Length + 1;
        header += new string(' ', (Alignment - used % Alignment) % Alignment) + "\n";

        using var file = new BinaryWriter(_zip.CreateEntry($"{name}.npy", CompressionLevel.NoCompression).Open());
        file.Write(Signature);
        file.Write((ushort)header.Length);
        file.Write(Encoding.ASCII.GetBytes(header));
        for (long start = 0; start < values.Length; start += Chunk)
            file.Write(MemoryMarshal.AsBytes(values.AsSpan((int)start, (int)Math.Min(Chunk, values.Length - start))));
    }
}
