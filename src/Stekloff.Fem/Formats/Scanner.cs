using System.Buffers.Text;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Stekloff.Fem.Formats;

/// <summary>
/// Reads words and numbers from a mesh file, and words its complaints with the file's name and line. The base library
/// parses the real numbers, but none of its readers can switch between text and raw bytes as a binary Gmsh file does.
/// </summary>
internal sealed class Scanner(ArraySegment<byte> whole, string source)
{
    /// <summary>So many always fit in a long.</summary>
    private const int MostDigits = 18;

    /// <summary>Below this, a double holds every whole number exactly.</summary>
    private const double LargestWhole = 1e15;

    private readonly byte[] _bytes = whole.Array!;
    private readonly int _start = whole.Offset;
    private int _end = whole.Offset + whole.Count;

    /// <summary>The rest of a file that is seen through a window, and its length.</summary>
    private readonly Stream? _file;
    private long _unread;

    /// <summary>
    /// Sees a file through a window, which <see cref="Refill"/> moves on. Its complaints do not know their line.
    /// </summary>
    public Scanner(Stream file, int windowBytes, string source)
        : this(new ArraySegment<byte>(new byte[windowBytes], 0, 0), source)
    {
        _file = file;
        _unread = file.Length - file.Position;
        Slide();
    }

    public string Source => source;

    public int Position { get; set; } = whole.Offset;

    /// <summary>Whether numbers are raw bytes, as inside a binary Gmsh file's sections.</summary>
    public bool IsBinary { get; set; }

    public bool SwapsBytes { get; set; }

    public bool AtEnd
    {
        get
        {
            SkipBlanks();
            return Position >= _end;
        }
    }

    public bool AtLineEnd
    {
        get
        {
            while (Position < _end && _bytes[Position] is <= (byte)' ' and not ((byte)'\n' or (byte)'\r'))
                Position++;
            return Position >= _end || _bytes[Position] is (byte)'\n' or (byte)'\r' or (byte)'#';
        }
    }

    public bool AtLetter => !AtEnd && char.IsAsciiLetter((char)_bytes[Position]);

    private Span<byte> Rest => _bytes.AsSpan(Position, _end - Position);

    /// <summary>Comes before each row of a file, and makes room for one as long as half the window.</summary>
    public void Refill()
    {
        if (_unread == 0 || _end - Position >= _bytes.Length / 2)
            return;
        if (Position == _end)
            throw Error("a row is longer than the window.");
        Slide();
    }

    public string Word() => TextFiles.Decode(Token());

    /// <summary>The rest of this line, moving past one line break.</summary>
    public string Line()
    {
        int length = Rest.IndexOfAny("\r\n"u8) is >= 0 and int found ? found : Rest.Length;
        string line = TextFiles.Decode(Rest[..length]);
        Position += length;
        Position += Rest.StartsWith("\r\n"u8) ? 2 : Math.Min(1, Rest.Length);
        return line.Trim();
    }

    /// <summary>How many words the next line with any holds, without moving.</summary>
    public int WordsOnLine()
    {
        SkipBlanks();
        int start = Position;
        int count = 0;
        while (!AtLineEnd)
        {
            Token();
            count++;
        }
        Position = start;
        return count;
    }

    public bool StartsWith(ReadOnlySpan<byte> text) => Rest.StartsWith(text);

    public bool Contains(ReadOnlySpan<byte> text) => Rest.IndexOf(text) >= 0;

    public bool SkipPast(ReadOnlySpan<byte> text)
    {
        Refill();
        int found = Rest.IndexOf(text);
        for (; found < 0 && _unread > 0; found = Rest.IndexOf(text))
        {
            // The text may lie across the window's end.
            Position = Math.Max(Position, _end - Math.Min(text.Length, _bytes.Length / 2));
            Slide();
        }
        Position = found < 0 ? _end : Position + found + text.Length;
        if (_unread > 0 && _end - Position < _bytes.Length / 2)
            Slide();
        return found >= 0;
    }

    /// <param name="bytes">Its size in a binary file.</param>
    public long Integer(int bytes = sizeof(int))
    {
        if (IsBinary)
            return bytes == sizeof(int) ? Raw<int>() : Raw<long>();
        SkipBlanks();
        int at = Position;
        long value = 0;
        int last = at + Math.Min(MostDigits, _end - at);
        while (at < last && char.IsAsciiDigit((char)_bytes[at]))
            value = 10 * value + _bytes[at++] - '0';
        if (at > Position && (at == _end || _bytes[at] <= ' '))
        {
            Position = at;
            return value;
        }

        // Signs, and whole numbers that a script wrote as 1.0e+00.
        int start = Position;
        double number = Real();
        if (double.IsInteger(number) && Math.Abs(number) < LargestWhole)
            return (long)number;
        Position = start;
        throw Unexpected("a whole number");
    }

    public int Tag() =>
        Integer() is >= -int.MaxValue and <= int.MaxValue and long tag
            ? (int)tag
            : throw Error("a tag is too large. Use numbers below two thousand million.");

    /// <summary>
    /// The length of a list, refused before anything is allocated if the rest of the file could not hold it.
    /// </summary>
    public int Count(string items, int numbersEach, int bytes = sizeof(int))
    {
        long count = Integer(bytes);

        // Each number takes at least a digit and a blank.
        return count >= 0 && count <= (_end - Position + _unread) / (2L * numbersEach)
            ? (int)count
            : throw Error(
                $"it announces {count} {items}, which the rest of the file cannot hold. "
                    + "The file is truncated or damaged; save it again."
            );
    }

    public double Real()
    {
        double value;
        if (IsBinary)
        {
            value = Raw<double>();
            return double.IsFinite(value) ? value : throw Error("a coordinate is not finite. Save the mesh again.");
        }
        SkipBlanks();
        int start = Position;
        Span<byte> token = Token();
        if (!Utf8Parser.TryParse(token, out value, out int used) || used < token.Length)
        {
            // Fortran's exponents, and a word processor's minus.
            string plain = TextFiles.Decode(token).Replace('D', 'E').Replace('d', 'e').Replace('\u2212', '-');
            value = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
                ? value
                : double.NaN;
        }
        if (double.IsFinite(value))
            return value;
        Position = start;
        throw Unexpected("a number");
    }

    public void Skip(long numbers, int bytes = sizeof(int))
    {
        for (long i = 0; i < numbers; i++)
        {
            if (IsBinary)
                Integer(bytes);
            else
                Token();
        }
    }

    public void Expect(string word)
    {
        SkipBlanks();
        int start = Position;
        if (Word().Equals(word, StringComparison.OrdinalIgnoreCase))
            return;
        Position = start;
        throw Unexpected(word);
    }

    /// <summary>Some raw bytes.</summary>
    public ReadOnlySpan<byte> Take(long count)
    {
        if (count > Rest.Length)
            throw Truncated();
        Position += (int)count;
        return _bytes.AsSpan(Position - (int)count, (int)count);
    }

    public MeshException Error(string problem)
    {
        Span<byte> before = _bytes.AsSpan(_start, Position - _start);
        string place = IsBinary
            ? $"byte {before.Length}"
            : $"line {1 + Math.Max(before.Count((byte)'\n'), before.Count((byte)'\r'))}";
        return new MeshException($"{source}, {place}: {problem}");
    }

    private MeshException Unexpected(string wanted)
    {
        string found = Word();
        return Error($"expected {wanted} but found {Scanning.Quoted(found)}. {Advice(found)}");
    }

    private string Advice(string found)
    {
        if (found.Contains(','))
            return "Write numbers with a decimal point, and spaces between them.";
        if (AtEnd && !found.StartsWith("$End", StringComparison.Ordinal))
            return "The file is truncated; save or copy it again.";
        return "A count may be wrong, or the file damaged; save it again.";
    }

    public MeshException Truncated() => Error("the file ends too early. It is truncated; save or copy it again.");

    private void Slide()
    {
        int kept = Rest.Length;
        Rest.CopyTo(_bytes);
        int added = (int)Math.Min(_unread, _bytes.Length - kept);
        _file!.ReadExactly(_bytes, kept, added);
        _unread -= added;
        _end = kept + added;
        Position = 0;
    }

    private Span<byte> Token()
    {
        if (AtEnd)
            throw Truncated();
        int start = Position;
        int at = start;
        while (at < _end && _bytes[at] > ' ')
            at++;
        Position = at;
        return _bytes.AsSpan(start, at - start);
    }

    private void SkipBlanks()
    {
        int at = Position;
        bool inComment = false;
        for (; at < _end; at++)
        {
            inComment = _bytes[at] == '#' || (inComment && _bytes[at] is not ((byte)'\n' or (byte)'\r'));
            if (_bytes[at] > ' ' && !inComment)
                break;
        }
        Position = at;
    }

    private unsafe T Raw<T>()
        where T : unmanaged
    {
        T value = MemoryMarshal.Read<T>(Take(sizeof(T)));
        if (SwapsBytes)
            new Span<byte>(&value, sizeof(T)).Reverse();
        return value;
    }
}
