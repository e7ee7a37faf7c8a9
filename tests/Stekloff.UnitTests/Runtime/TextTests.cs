using Stekloff.Runtime;

namespace Stekloff.UnitTests.Runtime;

public class TextTests
{
    [Fact]
    public void AQuoteStaysShortAndOnOneLine()
    {
        Assert.Equal("\"a b\"", Text.Quote("a\nb"));
        Assert.Equal($"\"{new string('x', 57)}...\"", Text.Quote(new string('x', 61)));
    }

    [Fact]
    public void ChoicesAreListedAsInASentence()
    {
        Assert.Equal("a", Text.Either(["a"]));
        Assert.Equal("a, b or c", Text.Either(["a", "b", "c"]));
    }
}
