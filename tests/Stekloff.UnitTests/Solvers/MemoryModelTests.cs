using Stekloff.Solvers;
using Stekloff.Spaces;

namespace Stekloff.UnitTests.Solvers;

public class MemoryModelTests
{
    [Theory]
    [InlineData("unit-square", 6, 3)]
    [InlineData("unit-cube", 3, 2)]
    public void UnknownsAreExactOnARegularMesh(string domain, int cells, int order)
    {
        Space space = Samples.SpaceOn(domain, cells, order);
        var model = new MemoryModel(new SystemShape(space.Element.Dimension), false, Wanted: 4, Reach: 5, false);
        Assert.Equal(space.Unknowns, model.Unknowns(space.Mesh.CountCells(), order), 1e-9);
    }
}
