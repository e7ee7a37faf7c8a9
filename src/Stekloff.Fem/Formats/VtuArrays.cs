using System.Buffers;
using System.Buffers.Text;
using System.IO.Compression;
using System.Text;
using System.Xml.Linq;

namespace Stekloff.Fem.Formats;

/// <summary>
/// One of VTK's XML files, whose arrays are text or bytes, in place or appended, and perhaps compressed.
/// </summary>
internal sealed class VtuArrays
{
    /// <summary>The most that zlib can expand by. A header that promises more is wrong.</summary>
    private const int MostExpansion = 1032;

    private readonly string _source;
    private readonly ArraySegment<byte> _appended = ArraySegment<byte>.Empty;
    private readonly NumberType _headerType;
    private readonly bool _isBigEndian;

    public VtuArrays(byte[] bytes, string source)
    {
        _source = source;

        // Raw appended bytes are no XML, so the document is closed before them.
        ArraySegment<byte> text = TextFiles.AsUtf8(bytes);
        int tag = text.AsSpan().IndexOf("<AppendedData"u8);
        if (tag >= 0 && text.AsSpan(tag).IndexOf((byte)'_') is > 0 and int mark)
        {
            _appended = text[(tag + mark + 1)..];
            text = (byte[])[.. text[..(tag + mark)], .. "</AppendedData></VTKFile>"u8];
        }
        Root = XmlFiles.Root(text, source);
        _isBigEndian = Root.Text("byte_order") == "BigEndian";
        _headerType = new NumberType(Root.Text("header_type") == "UInt64" ? sizeof(long) : sizeof(int), false, false);
    }

    public XElement Root { get; }

    /// <summary>Empty for an array that is missing.</summary>
    public double[] Read(XElement? array)
    {
        if (array is null)
            return [];
        string content = string.Concat(array.Nodes().OfType<XText>().Select(node => node.Value));
        if (array.Text("format") is "ascii" or "")
            return NumberText.All(content);
        NumberType type = NumberType.Named(array.Text("type")) ?? throw Damaged("an array has no known type");
        if (array.Text("format") != "appended")
            return type.ReadAll(Unpack(FromBase64(Encoding.ASCII.GetBytes(content))), _isBigEndian);

        if (!int.TryParse(array.Text("offset"), out int offset) || offset < 0 || offset > _appended.Count)
            throw Damaged("an array lies past its end");
        bool isRaw = Root.Element("AppendedData").Text("encoding") == "raw";
        return type.ReadAll(Unpack(isRaw ? _appended[offset..] : FromBase64(_appended[offset..])), _isBigEndian);
    }

    /// <summary>A header and its data may be encoded one after the other, so padding can stand in the middle.</summary>
    private static ArraySegment<byte> FromBase64(ReadOnlySpan<byte> text)
    {
        text = text[..(text.IndexOf((byte)'<') is >= 0 and int tag ? tag : text.Length)];
        byte[] bytes = new byte[Base64.GetMaxDecodedFromUtf8Length(text.Length)];
        int length = 0;
        for (var status = OperationStatus.Done; status == OperationStatus.Done && !text.IsEmpty;)
        {
            int end = text.IndexOf((byte)'=') is >= 0 and int padding ? padding + 1 : text.Length;
            end += text[end..].StartsWith("="u8) ? 1 : 0;
            status = Base64.DecodeFromUtf8(text[..end], bytes.AsSpan(length), out _, out int written);
            length += written;
            text = text[end..];
        }
        return new ArraySegment<byte>(bytes, 0, length);
    }

    private ArraySegment<byte> Unpack(ArraySegment<byte> data)
    {
        ArraySegment<byte> Take(double count)
        {
            ArraySegment<byte> taken = count >= 0 && count <= data.Count ? data[..(int)count] : throw Short();
            data = data[taken.Count..];
            return taken;
        }
        double[] Header(double count) => _headerType.ReadAll(Take(count * _headerType.Bytes), _isBigEndian);
        if (Root.Text("compressor") == "")
            return Take(Header(1)[0]);
        if (Root.Text("compressor") != "vtkZLibDataCompressor")
        {
            throw new MeshException(
                $"{_source} is compressed by {Scanning.Quoted(Root.Text("compressor"))}. Save it with zlib or without."
            );
        }

        // The count of blocks, the size of each, and that of a shorter last one.
        double[] sizes = Header(3);
        double[] packed = Header(sizes[0]);
        double total = sizes[0] * sizes[1] - (sizes[0] > 0 && sizes[2] > 0 ? sizes[1] - sizes[2] : 0);
        if (!(total >= 0 && total <= (double)MostExpansion * data.Count))
            throw Short();
        byte[] bytes = new byte[MeshReader.CheckedLength(total, _source)];
        int length = 0;
        try
        {
            foreach (ArraySegment<byte> block in packed.Select(Take))
            {
                var stream = new MemoryStream(block.Array!, block.Offset, block.Count);
                using var zlib = new ZLibStream(stream, CompressionMode.Decompress);
                length += zlib.ReadAtLeast(bytes.AsSpan(length), bytes.Length - length, throwOnEndOfStream: false);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged("an array cannot be unpacked");
        }
        return length == bytes.Length ? bytes : throw Short();
    }

    private MeshException Short() => Damaged("an array is shorter than it announces");

    private MeshException Damaged(string fault) => new($"{_source} is truncated or damaged: {fault}. Save it again.");
}
