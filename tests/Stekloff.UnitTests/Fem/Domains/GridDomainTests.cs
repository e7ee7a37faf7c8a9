using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Domains;

public class GridDomainTests
{
    [Theory]
    [InlineData("left", 0, 0)]
    [InlineData("right", 0, 1)]
    [InlineData("bottom", 1, 0)]
    [InlineData("top", 1, 1)]
    [InlineData("back", 2, 0)]
    [InlineData("front", 2, 1)]
    public void EachSideOfAScaledCubeHasItsName(string name, int axis, int end)
    {
        const double Scale = 1e-3;
        InputMesh input = BuiltInDomain.Named("unit-cube").Build(2, scale: Scale);
        int label = input.Boundaries.LabelOf(input.Boundaries.Match(name, input.BoundaryTags));
        BoundaryFacet[] side = Array.FindAll(input.Mesh.Boundary, facet => facet.Label == label);
        Assert.Equal(8, side.Length);
        foreach (BoundaryFacet facet in side)
        {
            int vertex = input.Mesh.Cell(facet.Cell)[(facet.Side + 1) % 4];
            Assert.Equal(end * Scale, input.Mesh.Point(vertex)[axis]);
        }
    }

    [Theory]
    [InlineData(false, 0.0)]
    [InlineData(true, 1.0 / 3)]
    public void TheDiagonalRisesUnlessToldToFall(bool falls, double offset)
    {
        // Beside a falling diagonal, the centroids are (1/3, 1/3) and (2/3, 2/3). Otherwise x + y is 1 at both.
        Mesh mesh = BuiltInDomain.Named("unit-square").Build(1, falls).Mesh;
        Assert.Equal(offset, Math.Abs(mesh.Centroid(0, 0) + mesh.Centroid(0, 1) - 1), 1e-15);
    }
}
