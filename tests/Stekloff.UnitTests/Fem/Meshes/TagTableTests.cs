using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class TagTableTests
{
    [Fact]
    public void ALabelStandsForASetOfTags()
    {
        var table = new TagTable();
        int both = table.Union(table.LabelOf(7), table.LabelOf(3));
        Assert.Equal([3, 7], table.TagsOf(both));
        Assert.Equal(both, table.LabelOf([7, 3, 7]));
        Assert.Equal(0, table.LabelOf([]));
    }

    [Theory]
    [InlineData("Core", 1)]
    [InlineData("CORE", 1, 2)]
    [InlineData("cafe\u0301", 3)]
    [InlineData("1", 4)]
    [InlineData("2", 2)]
    [InlineData("9")]
    public void AWordMeansANameThenANameInAnyCaseThenANumber(string word, params int[] tags)
    {
        var table = new TagTable
        {
            Names =
            {
                [1] = "Core",
                [2] = "core",
                [3] = "caf\u00E9",
                [4] = "1",
            },
        };
        Assert.Equal(tags, table.Match(word, [1, 2, 3, 4]));
    }
}
