namespace Stekloff.Runtime;

internal static class InputFiles
{
    /// <summary>A file's size, without opening it. Zero for anything else, such as a pipe.</summary>
    public static long Length(string path)
    {
        try
        {
            var file = new FileInfo(path);
            return (file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file).Length;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return 0;
        }
    }

    /// <summary>The first bytes of a file that is known to have some.</summary>
    public static byte[] Head(string path, int most)
    {
        using FileStream stream = File.OpenRead(path);
        byte[] bytes = new byte[most];
        return bytes[..stream.ReadAtLeast(bytes, most, throwOnEndOfStream: false)];
    }

    /// <param name="kind">What the file is for, as messages call it.</param>
    public static byte[] Read(string path, string kind, long mostBytes)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"The {kind} {path} is a folder. Name a file.");
            using FileStream stream = File.OpenRead(path);
            InputException TooLarge() =>
                new(
                    $"The {kind} {path} is larger than the limit of {mostBytes / 1e6:N0} MB. "
                        + "Check that it is the right file; refine a coarser mesh with mesh.refinements."
                );
            if (stream.CanSeek && stream.Length > 0)
            {
                byte[] bytes =
                    stream.Length <= mostBytes
                        ? GC.AllocateUninitializedArray<byte>((int)stream.Length)
                        : throw TooLarge();
                stream.ReadExactly(bytes);
                return bytes;
            }

            // A pipe or a device has no length, and may have no end.
            using var copy = new MemoryStream();
            byte[] chunk = new byte[1 << 16];
            for (int count; (count = stream.Read(chunk)) > 0;)
                copy.Write(chunk, 0, copy.Length + count <= mostBytes ? count : throw TooLarge());
            return copy.ToArray();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(
                $"The {kind} {path} does not exist. Check the path; a mesh's is relative to its case file."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The {kind} {path} cannot be read: {error.Message} Check its permissions.");
        }
    }
}
