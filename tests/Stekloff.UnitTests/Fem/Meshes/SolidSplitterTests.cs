using Stekloff.Fem;
using Stekloff.Fem.Meshes;
using Stekloff.UnitTests.Fem.Formats;
using static Stekloff.UnitTests.Fem.SampleMeshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SolidSplitterTests
{
    private const string Cube = "1 0 0 0|2 1 0 0|3 1 1 0|4 0 1 0|5 0 0 1|6 1 0 1|7 1 1 1|8 0 1 1";
    private const string Hexahedron = "17 5 2 1 1 1 2 3 4 5 6 7 8";

    [Theory]
    [InlineData(Hexahedron, 6, 6, "1 hexahedron was split into 6 tetrahedra")]
    [InlineData("1 5 0 5 6 7 8 1 2 3 4", 6, 6, "1 hexahedron")]
    [InlineData("1 6 0 1 2 3 5 6 7", 3, 3, "1 prism")]
    [InlineData("1 7 0 1 2 3 4 5", 2, 2, "1 pyramid")]
    [InlineData("1 5 0 1 2 3 3 5 6 7 7", 3, 3, "1 hexahedron")]
    [InlineData("1 5 0 1 2 3 3 5 5 5 5", 1, 1, "1 hexahedron")]
    [InlineData("1 7 0 1 2 3 4 7|2 7 0 1 2 6 5 7|3 7 0 1 4 8 5 7", 6, 6, "3 pyramids were")]
    public void APlainCellNeedsNoNewVertex(string elements, int cells, int sixths, string warning)
    {
        InputMesh input = Read(Msh(Cube, elements));
        Assert.Equal(cells, input.Mesh.CellCount);
        Assert.Equal(sixths / 6.0, MeshMeasures.Of(input.Mesh).Volume, 1e-14);
        Assert.Contains(warning, input.Warnings.Single());
    }

    [Theory]
    [InlineData(false, 60)]
    [InlineData(true, 8)]
    public void AnyMixAndNumberingKeepsTheBodyAndItsTags(bool isCurved, int seeds)
    {
        // The curved block's top is the plane z = 3 + x.
        double stretch = isCurved ? 1.5 : 1;
        double area = isCurved ? 9 * (1 + Math.Sqrt(2)) + 9 * (1 + 2) + 2 * 13.5 : 54;
        for (int seed = 0; seed < seeds; seed++)
        {
            InputMesh input = Read(new RandomBlock(seed, isCurved).Text());
            Mesh mesh = input.Mesh;
            Assert.Contains("split into", input.Warnings.Single());

            // A face that did not conform would count as boundary, and a gap or an overlap as volume.
            Assert.Equal(27 * stretch, MeshMeasures.Of(mesh).Volume, 1e-10);
            Assert.Equal(area, MeshMeasures.Of(mesh).Boundary, 1e-10);
            BoundaryFacet[] tagged = Array.FindAll(mesh.Boundary, facet => input.Boundaries.TagsOf(facet.Label) is [7]);
            Assert.Equal(9, MeshMeasures.Of(mesh with { Boundary = tagged }).Boundary, 1e-10);
            Assert.All(Indices.UpTo(mesh.CellCount), cell =>
            {
                double height = mesh.Centroid(cell, 2) / (isCurved ? 1 + mesh.Centroid(cell, 0) / 3 : 1);
                if (Math.Abs(height - 1) > 0.2)
                    Assert.Equal([height < 1 ? 2 : 1], input.Regions.TagsOf(mesh.Labels[cell]));
            });
        }
    }

    [Fact]
    public void ThinWarpedLayersAreSplitWhateverTheirNumbering()
    {
        // Three layers on the saddle z = xy, each a hundredth of its warp.
        const double Thickness = 0.01;
        var random = new Random(1);
        Point3[] square = SolidShape.Hexahedron.Corners[..4];
        Point3[] points = Arrays.Of(16, k => square[k % 4] with { Z = (k % 4 == 2 ? 1 : 0) + k / 4 * Thickness });
        string Layer(int layer) => $"{layer + 1} 5 0 {string.Join(' ', Enumerable.Range(4 * layer + 1, 8))}";
        for (int trial = 0; trial < 50; trial++)
        {
            Mesh mesh = Read(Msh(Shuffled(points, random), string.Join('|', Arrays.Of(3, Layer)))).Mesh;
            Assert.InRange(MeshMeasures.Of(mesh).Volume, Thickness, 3 * Thickness + 1.0 / 6 + 1e-12);
            Assert.InRange(mesh.Boundary.Length, 2 * 14, 4 * 14);
        }
    }

    [Fact]
    public void EveryValidHexahedronIsSplitHoweverDistorted()
    {
        var random = new Random(2);
        double Shift() => 1.4 * (random.NextDouble() - 0.5);
        int valid = 0;
        for (int trial = 0; trial < 2000; trial++)
        {
            Point3[] corners = Array.ConvertAll(SolidShape.Hexahedron.Corners, corner =>
                corner + new Point3(Shift(), Shift(), Shift())
            );
            if (!HasPositiveJacobian(corners))
                continue;
            valid++;
            Assert.InRange(Read(Msh(Shuffled(corners, random), Hexahedron)).Mesh.CellCount, 5, 24);
        }
        Assert.InRange(valid, 300, 1900);
    }

    [Fact]
    public void ACellListedOncePerGroupIsSplitOnce()
    {
        InputMesh input = Read(Msh(Cube, $"{Hexahedron}|18 5 2 4 1 1 2 3 4 5 6 7 8"));
        Assert.Equal(6, input.Mesh.CellCount);
        Assert.Equal([1, 4], input.RegionTags);
    }

    [Theory]
    [InlineData(Hexahedron + "|2 2 2 9 1 1 2 4|3 2 2 9 1 2 3 4")]
    [InlineData(Hexahedron + "|2 3 2 9 1 2 3 4 1")]
    [InlineData("1 4 0 1 2 4 5|2 4 0 2 3 4 5|3 3 2 9 1 1 2 3 4")]
    public void AFaceKeepsItsTagAsTrianglesOrAsAQuadrilateral(string elements)
    {
        InputMesh input = Read(Msh(Cube, elements));
        Assert.Equal(2, input.Mesh.Boundary.Count(facet => input.Boundaries.TagsOf(facet.Label) is [9]));
    }

    [Fact]
    public void AQuadrilateralOfNoCellEarnsAWarning() =>
        Assert.Contains(
            "element 2 is a quadrilateral that is the face of no cell",
            Read(Msh(Cube, "1 7 0 1 2 3 4 5|2 3 0 5 6 7 8")).Warnings[^1]
        );

    [Theory]
    [InlineData(Cube, "17 5 0 1 2 4 3 5 6 8 7", "element 17, a hexahedron near (0, 0, 0), is flat, twisted")]
    [InlineData(Cube, "17 5 0 1 2 3 4 7 8 5 6", "element 17, a hexahedron")]
    [InlineData(Cube, "17 5 0 1 1 1 1 1 1 1 1", "element 17, a hexahedron")]
    [InlineData(Cube, "17 6 0 1 2 3 5 7 6", "element 17, a prism")]
    [InlineData(Cube + "|9 0.5 0.5 0", "17 7 0 1 2 3 4 9", "element 17, a pyramid")]
    [InlineData(
        Cube + "|9 0.5 0 2|10 0 0.5 0|11 0 0 0.5|12 1 0.5 0|13 0.5 0 0.5|14 0.5 1 0|15 0.5 0.5 0.5|16 0 0.5 0.5",
        "17 19 0 1 2 3 4 5 9 10 11 12 13 14 15 16",
        "element 17, a pyramid near (0, 0, 0), is so curved"
    )]
    [InlineData(
        Cube + "|9 0.5 0.5 1|10 0.5 0.5 2",
        Hexahedron + "|2 4 0 5 6 9 10|3 4 0 6 7 9 10|4 4 0 7 8 9 10|5 4 0 8 5 9 10",
        "the node at (0.5, 0.5, 1) hangs"
    )]
    [InlineData(Cube, "17 99 0 1 2 3 4 5 6 7 8", "use complete elements")]
    public void ABadCellIsRefusedByName(string nodes, string elements, string cause)
    {
        string message = Assert.Throws<MeshException>(() => Read(Msh(nodes, elements))).Message;
        Assert.StartsWith("part.msh", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void ADamagedFileGivesAMeshOrAMessage() =>
        MeshFuzzer.Check(
            System.Text.Encoding.UTF8.GetBytes(
                Msh(Cube + "|9 0.5 0.5 2|10 2 0 0|11 2 0 1", $"{Hexahedron}|2 7 0 5 6 7 8 9|3 6 0 2 10 3 6 11 7")
            )
        );

    private static string Shuffled(Point3[] points, Random random)
    {
        string[] rows = Arrays.Of(points.Length, k => $"{k + 1} {points[k].X:R} {points[k].Y:R} {points[k].Z:R}");
        random.Shuffle(rows);
        return string.Join('|', rows);
    }

    /// <summary>Of the trilinear map, at five points along each axis.</summary>
    private static bool HasPositiveJacobian(Point3[] corners)
    {
        Point3 Slope(Point3 place, int axis)
        {
            Point3 sum = default;
            foreach ((Point3 corner, Point3 unit) in corners.Zip(SolidShape.Hexahedron.Corners))
            {
                double Factor(int other) => unit[other % 3] == 1 ? place[other % 3] : 1 - place[other % 3];
                sum += (2 * unit[axis] - 1) * Factor(axis + 1) * Factor(axis + 2) * corner;
            }
            return sum;
        }
        return Indices.All(125, k =>
        {
            Point3 place = 0.25 * new Point3(k % 5, k / 5 % 5, k / 25);
            return Slope(place, 0).Cross(Slope(place, 1)).Dot(Slope(place, 2)) > 0;
        });
    }
}
