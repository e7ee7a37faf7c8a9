using System.Text;
using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.Tests.Fem;

public class MeshReaderTests : Workspace
{
    private const string Nodes = "1 0 0 0|2 2 0 0|3 2 1 0|4 0 1 0";
    private const string Triangles = "1 2 2 5 1 1 2 3|2 2 2 5 1 1 3 4";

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
            { "solid cube\nendsolid\n", "not a mesh in a known format" },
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
            { Msh(Nodes, "1 5 0 1 2 3 4 1 2 3 4"), "hexahedra" },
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

    [Theory]
    [InlineData("-format", "msh22")]
    [InlineData("-format", "msh22", "-bin")]
    [InlineData("-format", "msh41", "-save_parametric")]
    [InlineData("-format", "msh41", "-bin", "-order", "3")]
    [InlineData("-format", "msh41", "-part", "3")]
    [InlineData("-format", "mesh")]
    public void GmshOutputIsReadAndSurvivesFuzzing(params string[] options)
    {
        byte[] bytes = File.ReadAllBytes(Gmsh(Geometries.LShape, "saved.dat", [.. options, "-clscale", "4"]));
        InputMesh input = MeshReader.Read(bytes, "saved.dat");
        Assert.Equal(3, MeshMeasures.Of(input.Mesh).Volume, 1e-9);
        Assert.Equal(8, MeshMeasures.Of(input.Mesh).Boundary, 1e-9);
        if (options[1] != "mesh")
            Assert.Equal(
                ["\"the body\" (7)", "\"notch\" (3)"],
                [
                    .. input.RegionTags.Select(input.Regions.Describe),
                    .. input.BoundaryTags.Select(input.Boundaries.Describe),
                ]
            );
        Fuzz(bytes, null);
    }

    [Fact]
    public void TheOtherReadersSurviveFuzzing()
    {
        byte[] elements = "2 3 1\n1 1 2 3 5\n2 1 3 4 5\n"u8.ToArray();
        byte[] nodes = "4 2 0 0\n1 0 0\n2 2 0\n3 2 1\n4 0 1\n"u8.ToArray();
        Fuzz(Encoding.UTF8.GetBytes(FreeFem), null);
        Fuzz(File.ReadAllBytes(Gmsh(Geometries.Ball, "ball.msh", "-order", "2", "-clscale", "3")), null, 300);
        Fuzz(nodes, (extension, mutant) => extension == ".node" ? mutant
            : extension == ".ele" ? elements
            : null);
        Fuzz(elements, (extension, mutant) => extension == ".ele" ? mutant
            : extension == ".node" ? nodes
            : null);
    }

    [Theory]
    [InlineData(2, 1e-3)]
    [InlineData(3, 1e-3)]
    [InlineData(4, 1e-5)]
    [InlineData(5, 1e-6)]
    public void CurvedTetrahedraKeepTheirShapeUnderRefinement(int order, double tolerance)
    {
        Mesh mesh = MeshReader
            .Read(File.ReadAllBytes(Gmsh(Geometries.Ball, "ball.msh", "-order", $"{order}")), "ball.msh")
            .Mesh;
        Assert.Equal(1, MeshMeasures.Of(mesh).Volume / (4 * Math.PI / 3), tolerance);
        Assert.Equal(MeshMeasures.Of(mesh).Volume, MeshMeasures.Of(new Subdivision(3, 2).Apply(mesh)).Volume, 1e-9);
    }

    private static string Msh(string nodes, string elements)
    {
        static string Section(string name, string rows) =>
            $"${name}\n{rows.Split('|').Length}\n{rows.Replace('|', '\n')}\n$End{name}\n";
        return $"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{Section("Nodes", nodes)}{Section("Elements", elements)}";
    }

    private static InputMesh Read(string text) => MeshReader.Read(Encoding.UTF8.GetBytes(text), "part.msh");

    /// <summary>A damaged file gives a usable mesh or a message, and never another exception.</summary>
    private static void Fuzz(byte[] original, Func<string, byte[], byte[]?>? companion, int trials = 2000)
    {
        var random = new Random(original.Length);
        string[] splices = ["-1", "0", "99999999999", "2147483647", "1e308", " ", "\n", "$", "#", "\"", "\0", "3", "4"];
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            int at = random.Next(random.Next(2) == 0 ? original.Length : Math.Min(400, original.Length));
            int end = Math.Min(original.Length, at + random.Next(4));
            byte[] mutant = random.Next(4) switch
            {
                0 => original[..at],
                1 => [.. original[..at], (byte)random.Next(256), .. original[(at + 1)..]],
                2 => [.. original[..at], .. original[random.Next(original.Length)..]],
                _ =>
                [
                    .. original[..at],
                    .. Encoding.UTF8.GetBytes(splices[random.Next(splices.Length)]),
                    .. original[end..],
                ],
            };
            try
            {
                Assert.True(
                    MeshMeasures
                        .Of(
                            MeshReader.Read(mutant, "mutant", 1, extension => companion?.Invoke(extension, mutant)).Mesh
                        )
                        .Volume > 0
                );
            }
            catch (MeshException error)
            {
                Assert.DoesNotContain('\n', error.Message);
                refused++;
            }
        }
        Assert.InRange(refused, trials / 4, trials - 1);
    }
}
