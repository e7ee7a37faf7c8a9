using System.Buffers.Binary;

namespace Stekloff.Fem.Formats;

/// <summary>How a binary file stores a number.</summary>
internal readonly record struct NumberType(int Bytes, bool IsReal = false, bool IsSigned = true)
{
    /// <summary>By its name in a PLY or VTK file, or null.</summary>
    public static NumberType? Named(string name) =>
        name.ToLowerInvariant().Replace("vtktype", "") switch
        {
            "char" or "signed_char" or "int8" => new(1),
            "uchar" or "unsigned_char" or "uint8" => new(1, IsSigned: false),
            "short" or "int16" => new(2),
            "ushort" or "unsigned_short" or "uint16" => new(2, IsSigned: false),
            "int" or "int32" or "vtkidtype" => new(4),
            "uint" or "unsigned_int" or "uint32" => new(4, IsSigned: false),
            "long" or "int64" => new(8),
            "unsigned_long" or "uint64" => new(8, IsSigned: false),
            "float" or "float32" => new(4, IsReal: true),
            "double" or "float64" => new(8, IsReal: true),
            _ => null,
        };

    /// <summary>A double holds every whole number that a mesh file can need.</summary>
    public double Read(ReadOnlySpan<byte> data, bool isBigEndian)
    {
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        data[..Bytes].CopyTo(bytes);
        if (isBigEndian)
            bytes[..Bytes].Reverse();
        if (IsReal && Bytes == sizeof(float))
            return BinaryPrimitives.ReadSingleLittleEndian(bytes);
        if (IsReal)
            return BinaryPrimitives.ReadDoubleLittleEndian(bytes);
        bytes[Bytes..].Fill(IsSigned && bytes[Bytes - 1] > sbyte.MaxValue ? byte.MaxValue : default);
        return BinaryPrimitives.ReadInt64LittleEndian(bytes);
    }

    public double[] ReadAll(ReadOnlySpan<byte> data, bool isBigEndian)
    {
        double[] values = new double[data.Length / Bytes];
        for (int k = 0; k < values.Length; k++)
            values[k] = Read(data[(k * Bytes)..], isBigEndian);
        return values;
    }
}
