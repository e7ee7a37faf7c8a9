using System.IO.Hashing;
using System.Text;
using Stekloff.Methods.Parts;

namespace Stekloff.Output.Checkpoints;

/// <summary>
/// Every file of a checkpoint: a signature, the format's version, the content, and a checksum of them all.
/// </summary>
internal static class SealedFile
{
    /// <summary>
    /// Version 2 added the state of auto for many modes. All that version 1 could hold lies as it did.
    /// </summary>
    public const int FormatVersion = 2;
    private static ReadOnlySpan<byte> Signature => "STEKLOFF"u8;

    /// <summary>The file appears whole or not at all, and is on the disk when this returns.</summary>
    public static void Write(string path, Action<BinaryWriter> writeContent)
    {
        string temporary = $"{path}.part";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        try
        {
            using (FileStream file = File.Create(temporary, 1 << 16))
            {
                using var writer = new BinaryWriter(file, Encoding.UTF8, leaveOpen: true);
                writer.Write(Signature);
                writer.Write(FormatVersion);
                writeContent(writer);
                var checksum = new XxHash3();
                file.Position = 0;
                checksum.Append(file);
                writer.Write(checksum.GetCurrentHashAsUInt64());
                file.Flush(flushToDisk: true);
            }

            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    public static byte[] Read(string path) => Read(path, out _);

    public static byte[] Read(string path, out int version)
    {
        const int Head = 12;
        const int Tail = sizeof(ulong);
        byte[] bytes;
        try
        {
            bytes = File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The checkpoint cannot be read: {error.Message} {Checkpoint.WayOut}");
        }

        bool isOurs = bytes.Length >= Head + Tail && bytes.AsSpan().StartsWith(Signature);
        if (!isOurs || XxHash3.HashToUInt64(bytes.AsSpan(..^Tail)) != BitConverter.ToUInt64(bytes, bytes.Length - Tail))
            throw new InputException(
                $"The checkpoint file {path} is damaged: its checksum is wrong. {Checkpoint.WayOut}"
            );
        version = BitConverter.ToInt32(bytes, Signature.Length);
        return version is >= 1 and <= FormatVersion
            ? bytes[Head..^Tail]
            : throw new InputException(
                $"The checkpoint file {path} has format version {version}, but this program reads versions up to "
                    + $"{FormatVersion}. Use a newer StekloffParallel."
            );
    }

    public static BinaryReader Reader(byte[] content) => new(new MemoryStream(content));
}
