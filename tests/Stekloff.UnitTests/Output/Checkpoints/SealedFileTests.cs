using Stekloff.Output.Checkpoints;

namespace Stekloff.UnitTests.Output.Checkpoints;

public sealed class SealedFileTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public void AnyChangedByteIsNoticed()
    {
        SealedFile.Write(_path, writer => writer.Write(new byte[] { 1, 2, 3 }));
        byte[] whole = File.ReadAllBytes(_path);
        Assert.Equal([1, 2, 3], SealedFile.Read(_path));
        for (int place = 0; place < whole.Length; place++)
        {
            byte[] damaged = [.. whole];
            damaged[place] ^= 1;
            File.WriteAllBytes(_path, damaged);
            Assert.Contains("is damaged", Assert.Throws<InputException>(() => SealedFile.Read(_path)).Message);
        }
    }
}
