using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Formats;

public class MeshReaderTests
{
    private const string FreeFem = "4 2 1\n0 0 1\n2 0 1\n2 1 1\n0 1 1\n1 2 3 5\n1 3 4 5\n1 2 9\n";
    private const string Medit =
        "MeshVersionFormatted 2\n# a comment\nDimension\n2\nVertices 4\n0 0 0\n2 0 0\n2 1 0\n0 1 0\nCorners "
        + "1\n1\nEdges 1\n1 2 9\nQuadrilaterals 1\n1 2 3 4 5\nEnd\n";

    public static TheoryData<string, string> Rectangles =>
        new()
        {
            { "plain", Msh(Nodes, Triangles) },
            {
                "gaps and disorder",
                Msh("900000000000 0 1 0|7 2 0 0|30 2 1 0|4 0 0 0", "8 2 2 5 1 4 7 30|3 2 2 5 1 4 30 900000000000")
            },
            { "unused node", Msh(Nodes + "|5 9 9 9", Triangles) },
            { "clockwise", Msh(Nodes, "1 2 2 5 1 3 2 1|2 2 2 5 1 1 3 4") },
            { "no tags", Msh(Nodes, "1 2 0 1 2 3|2 2 0 1 3 4") },
            { "interior line and point", Msh(Nodes, Triangles + "|3 1 2 8 1 1 3|4 15 2 1 1 2") },
            { "once per group", Msh(Nodes, Triangles + "|3 2 2 6 1 1 2 3|4 2 2 6 1 3 4 1") },
            { "unknown section", Msh(Nodes, Triangles) + "$Notes\ncosts $5\n$EndNotes\n" },
            { "raised", Msh("1 0 0 3|2 2 0 3|3 2 1 3|4 0 1 3", Triangles) },
            { "xz plane", Msh("1 0 0 0|2 2 0 0|3 2 0 1|4 0 0 1", Triangles) },
            { "tilted", Msh("1 0 0 0|2 2 0 0|3 2 0.6 0.8|4 0 0.6 0.8", Triangles) },
            { "far away", Msh("1 1e8 0 0|2 100000002 0 0|3 100000002 1 0|4 1.0D+08 1 0", Triangles) },
            { "quadrilateral", Msh(Nodes, "1 3 2 5 1 1 2 3 4") },
            { "FreeFEM", FreeFem },
            { "Medit", Medit },
        };

    public static TheoryData<string, string> Refusals =>
        new()
        {
            { "", "empty" },
            { "a cube\nof side 2\n", "not a mesh in a known format" },
            { Msh(Nodes, Triangles)[..^22], "truncated" },
            { Msh(Nodes, Triangles).Replace("$Nodes\n4", "$Nodes\n2000000000"), "announces 2000000000 nodes" },
            { Msh(Nodes, Triangles).Replace("2.2 0 8", "4.0 0 8"), "4.1 or 2.2" },
            { Msh(Nodes.Replace("2 2 0", "2 2,5 0"), Triangles), "line 7: expected a number" },
            { Msh(Nodes.Replace("2 2 0", "2 nan 0"), Triangles), "expected a number" },
            { Msh(Nodes + "|4 1 1 0", Triangles), "node 4 is defined twice" },
            { Msh(Nodes, "1 2 0 1 2 9"), "node 9" },
            { Msh(Nodes, "1 1 0 1 2"), "Physical Surface" },
            { Msh(Nodes + "|5 1 0 0", Triangles + "|17 2 0 1 5 2"), "element 17, near (0, 0), has zero area" },
            { Msh(Nodes + "|5 3 0 0", Triangles + "|3 2 0 1 3 5"), "non-manifold" },
            { Msh(Nodes, "1 2 0 1 2 3|2 2 0 1 2 4"), "folds over itself" },
            { Msh("1 0 0 0|2 2 0 0|3 2 1 0|4 0 1 1", Triangles), "curved surface" },
            { Msh(Nodes, "1 5 0 1 2 3 4 1 2 3 4"), "element 1, a hexahedron" },
            { Msh(Nodes + "|5 1 1.5 0|6 2 0.5 0|7 1 0.5 0", "1 9 0 1 2 3 5 6 7"), "curved cell" },
            { FreeFem[..^4], "truncated" },
            { "4 2 0 0\n1 0 0\n2 2 0\n3 2 1\n4 0 1\n", "is missing" },
        };

    [Theory]
    [MemberData(nameof(Rectangles))]
    public void OrdinaryVariantsGiveTheSameRectangle(string variant, string text)
    {
        Encoding[] encodings =
        [
            new UTF8Encoding(false),
            new UTF8Encoding(true),
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            new UnicodeEncoding(false, false),
            Encoding.UTF32,
        ];
        foreach (
            (Encoding encoding, string ending) in encodings.SelectMany(encoding =>
                new[] { "\n", "\r\n", "\r", " \n\n" }.Select(ending => (encoding, ending))
            )
        )
        {
            Mesh mesh = MeshReader
                .Read([.. encoding.GetPreamble(), .. encoding.GetBytes(text.Replace("\n", ending))], variant)
                .Mesh;
            Assert.Equal((4, 2, 4), (mesh.VertexCount, mesh.CellCount, mesh.Boundary.Length));
            Assert.Equal(2, MeshMeasures.Of(mesh).Volume, 1e-12);
            Assert.Equal(6, MeshMeasures.Of(mesh).Boundary, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Refusals))]
    public void UnusableMeshesAreRefusedByName(string text, string cause)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message = Assert.Throws<MeshException>(() => Read(text)).Message;
        Assert.Contains(cause, message);
        Assert.StartsWith("part.msh", message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2_000_000);
    }

    [Fact]
    public void TagsSurviveEveryFormat()
    {
        var files = new Dictionary<string, byte[]>
        {
            [".node"] = "# from Triangle\n4 2 1 1\n0 0 0 7.5 1\n1 2 0 7.5 1\n2 2 1 7.5 1\n3 0 1 7.5 1\n"u8.ToArray(),
            [".ele"] = "2 3 1\n0 0 1 2 5\n1 0 2 3 5.0\n"u8.ToArray(),
            [".edge"] = "1 1\n0 0 1 9\n"u8.ToArray(),
        };
        InputMesh[] meshes =
        [
            Read(FreeFem),
            Read(Medit),
            Read(Msh(Nodes, Triangles + "|3 1 2 9 1 1 2|4 1 2 8 1 1 3")),
            MeshReader.Read(files[".node"], "a.node", 1, files.GetValueOrDefault),
            MeshReader.Read(files[".ele"], "a.ele", 1, files.GetValueOrDefault),
        ];
        Assert.All(meshes, input => Assert.Equal([5, 9], [.. input.RegionTags, .. input.BoundaryTags]));
    }

    [Theory]
    [InlineData("Prisms 1\n2 9 3 6 10 7 1\nPyramids 1\n5 6 7 8 11 1\n", 11.0 / 6, "1 prism and 1 pyramid")]
    [InlineData("Tetrahedra 2\n5 6 8 11 1\n6 7 8 11 1\n", 4.0 / 3, "no pyramids to join them")]
    public void MeditFilesMayMixCells(string others, double volume, string warning)
    {
        const string Points = "0 0 0|1 0 0|1 1 0|0 1 0|0 0 1|1 0 1|1 1 1|0 1 1|2 0 0|2 0 1|0.5 0.5 2|";
        InputMesh input = Read(
            $"Dimension 3\nVertices 11\n{Points.Replace("|", " 0\n")}Hexahedra 1\n1 2 3 4 5 6 7 8 1\n{others}End\n"
        );
        Assert.Equal(volume, MeshMeasures.Of(input.Mesh).Volume, 1e-14);
        Assert.Contains(warning, input.Warnings[0]);
    }

    [Fact]
    public void TetGenFilesGiveTetrahedra()
    {
        var files = new Dictionary<string, byte[]>
        {
            [".node"] = "4 3 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n"u8.ToArray(),
            [".ele"] = "1 4 0\n1 1 2 3 4\n"u8.ToArray(),
        };
        Assert.Equal(
            1.0 / 6,
            MeshMeasures.Of(MeshReader.Read(files[".ele"], "a.ele", 1, files.GetValueOrDefault).Mesh).Volume,
            1e-15
        );
    }

    [Fact]
    public void UnmergedNodesAndPeriodicLinksEarnWarnings()
    {
        Assert.Contains(
            "2 nodes coincide",
            Read(Msh(Nodes + "|5 0 0 0|6 2 1 0", "1 2 0 1 2 3|2 2 0 5 6 4")).Warnings.Single()
        );
        Assert.Contains(
            "periodic",
            Read(Msh(Nodes, Triangles) + "$Periodic\n1\n1 1 2\n0\n$EndPeriodic\n").Warnings.Single()
        );
        Assert.Empty(Read(Msh(Nodes, Triangles)).Warnings);
    }

    [Fact]
    public void TheOtherReadersSurviveFuzzing()
    {
        var files = new Dictionary<string, byte[]>
        {
            [".node"] = "4 2 0 0\n1 0 0\n2 2 0\n3 2 1\n4 0 1\n"u8.ToArray(),
            [".ele"] = "2 3 1\n1 1 2 3 5\n2 1 3 4 5\n"u8.ToArray(),
        };
        MeshFuzzer.Check(Encoding.UTF8.GetBytes(FreeFem));
        foreach ((string damaged, byte[] bytes) in files)
            MeshFuzzer.Check(bytes, (extension, mutant) =>
                extension == damaged ? mutant : files.GetValueOrDefault(extension)
            );
    }
}
