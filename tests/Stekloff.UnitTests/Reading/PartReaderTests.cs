using System.Text;
using Stekloff.Distribution;
using Stekloff.Fem.Formats;
using Stekloff.Reading;
using Stekloff.UnitTests.Fem.Formats;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Reading;

public sealed class PartReaderTests : IDisposable
{
    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Theory]
    [InlineData(Nodes, Triangles)]
    [InlineData("40 0 1 0|7 5 5 0|3 2 1 0|-1 0 0 0|2 2 0 0", "1 2 0 -1 2 3|2 2 0 -1 3 40|3 15 0 7")]
    [InlineData("1 0 0 0|2 0 2 0|3 0 2 1|4 0 0 1", Triangles)]
    [InlineData(Nodes, "1 2 1 5 1 2 3|2 2 1 6 1 2 3|3 2 1 7 1 2 3|4 2 1 8 1 3 4|5 1 1 2 1 2|6 1 1 3 1 2|7 1 1 4 1 3")]
    public void ItGivesWhatTheWholeReaderDoes(string nodes, string elements)
    {
        byte[] file = Encoding.UTF8.GetBytes(Msh(nodes, elements));
        AssertSameAsWhole(file, InParts(file));
    }

    [Theory]
    [InlineData(Nodes + "|4 3 3 0", Triangles, "a node twice")]
    [InlineData(Nodes + "|5000000000 3 3 0", Triangles, "32 bits")]
    [InlineData(Nodes, Triangles + "|3 15 0 9", "does not define")]
    [InlineData(Nodes, "1 3 0 1 2 3 4", "only straight")]
    [InlineData(Nodes, Triangles + "|3 1 0 2 4", "no cell's side")]
    [InlineData(Nodes, Triangles + "|3 1 1 1 1 2|4 1 1 2 2 1", "in several places")]
    [InlineData(Nodes, "1 2 0 1 2 3|2 2 0 1 2 4", "folds")]
    [InlineData(Nodes + "|5 1 0 0", "1 2 0 1 2 5", "zero area")]
    [InlineData(Nodes + "|5 0 0 0", "1 2 0 1 2 3|2 2 0 5 3 4", "only in a point")]
    [InlineData("1 0 0 0|2 2 0 2|3 2 1 2|4 0 1 0", Triangles, "tilted")]
    public void ItGivesUpOnAnythingToRefuseOrRepair(string nodes, string elements, string obstacle) =>
        Assert.Contains(
            obstacle,
            Assert.Throws<InputException>(() => InParts(Encoding.UTF8.GetBytes(Msh(nodes, elements)))).Message
        );

    [Fact]
    public void WhateverItAcceptsOfADamagedFileTheWholeReaderAcceptsToo()
    {
        // A strip that is several windows long.
        const int Squares = 60;
        IEnumerable<string> nodes = Enumerable.Range(0, 2 * Squares + 2).Select(k => $"{k + 1} {k / 2} {k % 2} 0");
        IEnumerable<string> cells = Enumerable.Range(1, 2 * Squares).Select(k => $"{k} 2 1 5 {k} {k + 1} {k + 2}");
        byte[] original = Encoding.UTF8.GetBytes(Msh(string.Join('|', nodes), string.Join('|', cells)));
        int accepted = 0;
        foreach (byte[] mutant in MeshFuzzer.Mutants(original, trials: 1000))
        {
            DistributedInput parts;
            try
            {
                parts = InParts(mutant);
            }
            catch (InputException)
            {
                continue;
            }
            AssertSameAsWhole(mutant, parts);
            accepted++;
        }
        Assert.InRange(accepted, 10, 500);
    }

    private DistributedInput InParts(byte[] file)
    {
        File.WriteAllBytes(_path, file);
        return PartReader.Read(OneRank.World, _path, scale: 1);
    }

    private void AssertSameAsWhole(byte[] file, DistributedInput parts)
    {
        var whole = DistributedInput.Whole(OneRank.World, MeshReader.Read(file, _path));
        Assert.Equal(whole.Digest, parts.Digest);
        Assert.Equal(whole.Warnings, parts.Warnings);
    }
}
