using Stekloff.Fem;
using Stekloff.Fem.Formats;
using Stekloff.Fem.Meshes;

namespace Stekloff.UnitTests.Fem.Meshes;

public class SolidGridTests
{
    [Theory]
    [InlineData(17)]
    [InlineData(18)]
    [InlineData(19)]
    [InlineData(12)]
    [InlineData(90)]
    [InlineData(119)]
    [InlineData(98)]
    public void APolynomialOfItsOrderIsReproducedBetweenTheNodes(int number)
    {
        var type = GmshElementType.Of(number, new Scanner(Array.Empty<byte>(), ""));
        Point3 Map(Point3 p) => new(p.X + p.Y * p.Z, Math.Pow((p.X + 2 * p.Y - p.Z) / 2, type.Order), p.Z * p.Z);
        var mesh = new RawMesh("");
        int[] nodes = Array.ConvertAll(type.Places, place => mesh.AddPoint(Map(place)));
        var grid = new SolidGrid(mesh, type.Solid!, type.Order, type.Places, nodes);
        Assert.All([type.Solid!.Centre, new Point3(0.13, 0.29, 0.41)], place =>
            Assert.Equal(0, (mesh.Point(grid.NodeAt(place)) - Map(place)).Length, 1e-11)
        );
    }
}
