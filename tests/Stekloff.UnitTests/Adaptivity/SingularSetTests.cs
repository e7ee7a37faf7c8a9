using Stekloff.Adaptivity;
using Stekloff.Cases;

namespace Stekloff.UnitTests.Adaptivity;

public class SingularSetTests
{
    [Theory]
    [InlineData(1e-1, null)]
    [InlineData(1e-4, 3)]
    public void EdgesGetLayersOnlyIfTheToleranceNeedsThem(double tolerance, int? layered)
    {
        PreparedCase prepared = Samples.Prepare("problem.type=steklov mesh.domain=fichera mesh.cells=2");
        var singular = SingularSet.Of(prepared.Input, prepared.Problem, tolerance, mayLayer: true);
        Assert.True(singular.HasStrongEdges);
        Assert.Equal(layered, singular.Layered?.Count);
    }
}
