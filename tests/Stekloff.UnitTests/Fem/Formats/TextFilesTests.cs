using Stekloff.Fem.Formats;

namespace Stekloff.UnitTests.Fem.Formats;

public class TextFilesTests
{
    [Fact]
    public void MarksAtEitherEndAreDropped() =>
        Assert.Equal("ab"u8.ToArray(), TextFiles.AsUtf8([0xEF, 0xBB, 0xBF, 0x61, 0x62, 0x1A]).ToArray());

    [Fact]
    public void WhatIsNotUtf8IsWesternWindowsText() => Assert.Equal("\u00E9\u20AC", TextFiles.Decode([0xE9, 0x80]));
}
