using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Domains;

public class RoundDomainTests
{
    [Theory]
    [InlineData("disk", 9)]
    [InlineData("ball", 4)]
    public void TheBoundaryIsRoundBetweenItsVerticesToo(string name, int cells)
    {
        Mesh mesh = BuiltInDomain.Named(name).Build(cells, scale: 3).Mesh;
        double[] position = new double[mesh.Dimension];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            mesh.Locate(facet.Cell, Arrays.Of(mesh.Corners, v => v == facet.Side ? 0 : 1.0 / mesh.Dimension), position);
            Assert.Equal(3, Point3.Of(position).Length, 1e-13);
        }
    }
}
