using CsCheck;
using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SubdivisionTests
{
    [Fact]
    public void SubdivisionKeepsMeasuresAndConformity() =>
        Gen.Select(Gen.OneOfConst("l-shape", "slit", "cross", "fichera"), Gen.Int[2, 4], Gen.Int)
            .Sample(
                (name, parts, seed) =>
                {
                    var domain = BuiltInDomain.Named(name);
                    Mesh coarse = SampleMeshes.Shaken(domain.Build(domain.CellStep).Mesh, seed);
                    Mesh fine = new Subdivision(coarse.Dimension, parts).Apply(coarse);
                    var adjacency = new FacetAdjacency(fine);
                    MeshChecks.RefuseBadFacets(fine, adjacency, name, cell => cell);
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
        Mesh mesh = MeshParts.Extract(SampleMeshes.Shaken(BuiltInDomain.Named("unit-cube").Build(1).Mesh, 5), [0]);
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
}
