using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class SolidNodeOrderTests
{
    [Fact]
    public void AHexahedronsNodesAreLaidOutAsGmshsManualDrawsThem() =>
        Assert.Equal(
            "100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111",
            string.Join(
                ' ',
                SolidNodeOrder.Gmsh(SolidShape.Hexahedron, 2)[8..].Select(p => $"{2 * p.X}{2 * p.Y}{2 * p.Z}")
            )
        );

    [Theory]
    [InlineData("Hexahedra", "100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111")]
    [InlineData("HexahedraQ2", "100 210 120 010 102 212 122 012 001 201 221 021 110 112 101 211 121 011 111")]
    [InlineData("HexahedraQ2", "100 210 120 010 102 212 122 012 001 201 221 021 011 211 101 121 110 112 111")]
    [InlineData("Hexahedra", "100 210 120 010 102 212 122 012 001 201 221 021")]
    public void AMeditFilesLayoutIsToldFromItsNodes(string keyword, string middles)
    {
        // The body under z = 2 + x²/4, over (0, 2)².
        int[][] places = SolidShape.Lists($"000 200 220 020 002 202 222 022 {middles}");
        IEnumerable<string> points = places.Select(p => $"{p[0]} {p[1]} {p[2] * (1 + p[0] * p[0] / 8.0)} 0\n");
        InputMesh input = SampleMeshes.Read(
            $"MeshVersionFormatted 2\nDimension 3\nVertices {places.Length}\n{string.Concat(points)}"
                + $"{keyword} 1\n{string.Join(' ', Enumerable.Range(1, places.Length))} 5\nEnd\n"
        );
        Assert.Equal(8 + 4.0 / 3, MeshMeasures.Of(input.Mesh).Volume, 1e-12);
        Assert.Equal([5], input.RegionTags);
    }
}
