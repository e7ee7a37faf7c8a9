using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class GmshReaderTests
{
    /// <summary>Two surfaces, of which the second is in no group and so has no elements.</summary>
    private const string Version4 = """
        $MeshFormat
        4.1 0 8
        $EndMeshFormat
        $PhysicalNames
        1
        2 7 "the body"
        $EndPhysicalNames
        $Entities
        0 0 2 0
        1 0 0 0 2 1 0 1 7 0
        2 2 0 0 3 1 0 0 0
        $EndEntities
        $Nodes
        1 3 1 3
        2 1 0 3
        1 2 3
        0 0 0 2 0 0 0 1 0
        $EndNodes
        $Elements
        1 1 1 1
        2 1 2 1
        1 1 2 3
        $EndElements
        """;

    [Fact]
    public void ElementsTakeTheirEntitysGroup()
    {
        InputMesh input = Read(Version4);
        Assert.Equal("\"the body\" (7)", input.Regions.Describe(input.RegionTags.Single()));
        Assert.Equal(1, MeshMeasures.Of(input.Mesh).Volume, 1e-15);
    }

    [Fact]
    public void ASurfaceWithNoElementsEarnsAWarning() =>
        Assert.Contains("Surface 2 is in no physical group", Read(Version4).Warnings.Single());

    [Fact]
    public void OnePartitionOfManyIsRefused() =>
        Assert.Contains(
            "only partition 3",
            Assert.Throws<MeshException>(() => Read(Msh(Nodes, "1 2 4 5 1 1 3 1 2 3"))).Message
        );

    [Fact]
    public void ABinaryListStatesItsTypeOnceForARun()
    {
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        writer.Write("$MeshFormat\n2.2 1 8\n"u8);
        writer.Write(1);
        writer.Write("\n$EndMeshFormat\n$Nodes\n4\n"u8);
        double[][] points =
        [
            [0, 0, 0],
            [2, 0, 0],
            [2, 1, 0],
            [0, 1, 0],
        ];
        for (int node = 0; node < points.Length; node++)
        {
            writer.Write(node + 1);
            Array.ForEach(points[node], writer.Write);
        }
        writer.Write("\n$EndNodes\n$Elements\n2\n"u8);
        int[][] run =
        [
            [2, 2, 1],
            [1, 5, 1, 2, 3],
            [2, 6, 1, 3, 4],
        ];
        Array.ForEach(run, row => Array.ForEach(row, writer.Write));
        writer.Write("\n$EndElements\n"u8);

        InputMesh input = MeshReader.Read(file.ToArray(), "part.msh");
        Assert.Equal([5, 6], input.RegionTags);
        Assert.Equal(2, MeshMeasures.Of(input.Mesh).Volume, 1e-15);
    }
}
