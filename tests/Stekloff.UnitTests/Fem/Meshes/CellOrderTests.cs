using Stekloff.Fem;
using Stekloff.Fem.Domains;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class CellOrderTests
{
    [Fact]
    public void EachQuadrantIsFinishedBeforeTheNextBegins()
    {
        Mesh mesh = BuiltInDomain.Named("unit-square").Build(8).Mesh;
        int Quadrant(int cell) => (int)(2 * mesh.Centroid(cell, 0)) + 2 * (int)(2 * mesh.Centroid(cell, 1));
        int[] order = CellOrder.AlongCurve(mesh);
        Assert.Equal(Indices.UpTo(128), order.Order());
        Assert.Equal(Arrays.Of(128, place => place / 32), order.Select(Quadrant));
    }
}
