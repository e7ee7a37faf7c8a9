using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Fem.Meshes;

public class MeshTests
{
    [Theory]
    [InlineData("square", 64, 4225, 2, 5.65685424949238)]
    [InlineData("l-shape", 64, 3201, 3, 8)]
    [InlineData("slit", 64, 4257, 2, 7.07106781186548)]
    [InlineData("cross", 3, 12, 5, 12)]
    [InlineData("unit-cube", 4, 125, 1, 6)]
    [InlineData("fichera", 2, 26, 7, 24)]
    [InlineData("disk", 16, 145, Math.PI, 2 * Math.PI)]
    [InlineData("ball", 16, 833, 4 * Math.PI / 3, 4 * Math.PI)]
    public void BuiltInDomainsHaveTheirVerticesAndMeasures(
        string name,
        int cells,
        int vertices,
        double volume,
        double boundary
    )
    {
        Mesh mesh = BuiltInDomain.Named(name).Build(cells).Mesh;
        Assert.Equal(vertices, mesh.VertexCount);
        Assert.Equal(BuiltInDomain.Named(name).CellCount(cells), mesh.CellCount, 1e-6);
        Assert.Equal(volume, MeshMeasures.Of(mesh).Volume, 1e-6);
        Assert.Equal(boundary, MeshMeasures.Of(mesh).Boundary, 1e-6);
    }

    [Fact]
    public void SubdivisionKeepsMeasuresAndConformity() =>
        Gen.Select(Gen.OneOfConst("l-shape", "slit", "cross", "fichera"), Gen.Int[2, 4], Gen.Int)
            .Sample(
                (name, parts, seed) =>
                {
                    var domain = BuiltInDomain.Named(name);
                    Mesh coarse = Shaken(domain.Build(domain.CellStep).Mesh, seed);
                    Mesh fine = new Subdivision(coarse.Dimension, parts).Apply(coarse);
                    var adjacency = new FacetAdjacency(fine);
                    MeshChecks.RefuseBadFacets(fine, adjacency, name, [.. new long[fine.CellCount]]);
                    Assert.Equal(coarse.CellCount * Math.Pow(parts, coarse.Dimension), fine.CellCount);
                    Assert.Equal(MeshMeasures.Of(coarse).Volume, MeshMeasures.Of(fine).Volume, 1e-11);
                    Assert.Equal(MeshMeasures.Of(coarse).Boundary, MeshMeasures.Of(fine).Boundary, 1e-11);
                    Assert.Equal(adjacency.Second.Count(slot => slot < 0), fine.Boundary.Length);
                    Assert.All(fine.Boundary, facet =>
                        Assert.Equal(-1, adjacency.Across(facet.Cell * fine.Corners + facet.Side))
                    );
                    Assert.Equal(fine.VertexCount, fine.Keys.Distinct().Count());
                },
                seed: "0000000000a2",
                iter: 40,
                threads: 1
            );

    [Fact]
    public void RefinedTetrahedraFallIntoThreeShapes()
    {
        Mesh mesh = MeshParts.Extract(Shaken(BuiltInDomain.Named("unit-cube").Build(1).Mesh, 5), [0]);
        for (int level = 0; level < 4; level++)
            mesh = new Subdivision(3, 2).Apply(mesh);
        string Shape(int cell)
        {
            int[] v = mesh.Cell(cell).ToArray();
            return string.Join(
                ' ',
                v.SelectMany(a => v.Select(b => Math.Round(Spans.Distance(mesh.Point(a), mesh.Point(b)), 8))).Order()
            );
        }
        Assert.InRange(Enumerable.Range(0, mesh.CellCount).Select(Shape).Distinct().Count(), 1, 3);
    }

    [Fact]
    public void NeighbouringCellsPutTheirCommonNodesInOnePlace() =>
        Gen.Select(Gen.OneOfConst("cross", "fichera"), Gen.Int[2, 5], Gen.Int)
            .Sample(
                (name, order, seed) =>
                {
                    Mesh mesh = Shaken(BuiltInDomain.Named(name).Build(BuiltInDomain.Named(name).CellStep).Mesh, seed);
                    var layout = new NodeLayout(mesh, order);
                    var element = LagrangeElement.Of(mesh.Dimension, order);
                    var places = new Dictionary<int, double[]>();
                    for (int slot = 0; slot < layout.CellNodes.Length; slot++)
                    {
                        double[] position = new double[mesh.Dimension];
                        mesh.Locate(slot / element.Size, element.Nodes[slot % element.Size], position);
                        places.TryAdd(layout.CellNodes[slot], position);
                        Assert.True(Spans.Distance(places[layout.CellNodes[slot]], position) < 1e-12);
                    }
                    Assert.Equal(layout.Count, places.Count);
                },
                seed: "0000000000a3",
                iter: 20,
                threads: 1
            );

    [Theory]
    [InlineData("square", 0, 0)]
    [InlineData("disk", 0, 0)]
    [InlineData("l-shape", 1, 1)]
    [InlineData("slit", 1, 1)]
    [InlineData("cross", 4, 4)]
    [InlineData("unit-cube", 0, 0)]
    [InlineData("fichera", 1, 10)]
    public void SingularPointsComeFromTheMesh(string name, int features, int vertices)
    {
        List<int[]> found = StrongGroups(BuiltInDomain.Named(name).Build(6).Mesh, new int[8], new int[8]);
        Assert.Equal((features, vertices), (found.Count, found.Sum(feature => feature.Length)));
    }

    [Fact]
    public void JunctionsAndMaterialCornersAreSingular()
    {
        InputMesh input = BuiltInDomain.Named("unit-square").Build(4);
        Mesh mesh = input.Mesh;
        string[] Places(int[] materials, int[] conditions) =>
            [
                .. StrongGroups(mesh, materials, conditions)
                    .Select(feature => string.Join(' ', mesh.Point(feature[0]).ToArray()))
                    .Order(),
            ];

        int[] conditions = new int[8];
        conditions[input.Boundaries.LabelOf(4)] = 1;
        Assert.Equal(["0 1", "1 1"], Places(new int[2], conditions));

        for (int cell = 0; cell < mesh.CellCount; cell++)
            mesh.Labels[cell] =
                Math.Abs(mesh.Centroid(cell, 0) - 0.5) < 0.25 && Math.Abs(mesh.Centroid(cell, 1) - 0.5) < 0.25 ? 1 : 0;
        Assert.Equal(["0.25 0.25", "0.25 0.75", "0.75 0.25", "0.75 0.75"], Places([0, 1], new int[8]));
        Assert.Empty(Places([0, 0], new int[8]));
    }

    private static Mesh Shaken(Mesh mesh, int seed)
    {
        var random = new Random(seed);
        return mesh with { Coordinates = Array.ConvertAll(mesh.Coordinates, x => x + 0.1 * random.NextDouble()) };
    }

    private static List<int[]> StrongGroups(Mesh mesh, int[] materials, int[] conditions) =>
        SingularEdges.StrongGroups(SingularEdges.Find(mesh, materials, conditions), mesh.VertexCount);
}
