using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class NativeFilesTests
{
    [Fact]
    public void AMissingLibraryIsNamedWithItsRemedy()
    {
        string message = Assert.Throws<SetupException>(() => NativeFiles.Load("stekloff_absent")).Message;
        Assert.Contains("libstekloff_absent.so is missing", message);
        Assert.Contains("stekloff setup", message);
    }
}
