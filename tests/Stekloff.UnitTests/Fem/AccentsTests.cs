using Stekloff.Fem;

namespace Stekloff.UnitTests.Fem;

public class AccentsTests
{
    [Theory]
    [InlineData("plain 1", "plain 1")]
    [InlineData("caf\u00E9", "cafe\u0301")]
    [InlineData("\u0439", "\u0438\u0306")]
    [InlineData("\u1EC7", "e\u0323\u0302")]
    [InlineData("\u00DF\u4E2D", "\u00DF\u4E2D")]
    public void LettersDecomposeAsUnicodeDefines(string text, string decomposed) =>
        Assert.Equal(decomposed, Accents.Decomposed(text));
}
