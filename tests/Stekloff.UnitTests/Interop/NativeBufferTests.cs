using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class NativeBufferTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    [InlineData(9 << 20)]
    public unsafe void ItIsZeroedAndAlignedAndMayBeDisposedTwice(int bytes)
    {
        // Mapping memory needs the adapter, which the session loads.
        _ = OneRank.Session;
        using var buffer = new NativeBuffer(bytes);
        Assert.Equal(0, (long)buffer.Pointer % 64);
        Assert.False(new Span<byte>(buffer.Pointer, bytes).ContainsAnyExcept((byte)0));
        buffer.Dispose();
        Assert.True(buffer.Pointer is null);
    }
}
