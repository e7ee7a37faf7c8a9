using Stekloff.Adaptivity;
using Stekloff.Problems;

namespace Stekloff.UnitTests.Adaptivity;

public class AccuracyTests
{
    [Fact]
    public void ErrorsAreRelativeToTheBodyWhenThatIsLarge()
    {
        // The disk's box has a diagonal of 2√2 radii, so its unit is 1 / (1000 √2).
        Problem large = Samples.Prepare("problem.type=steklov mesh.domain=disk mesh.scale=1000").Problem;
        Assert.Equal([1e-3 / Math.Sqrt(2), 5], Accuracy.Scales(large, [0, 5]), (a, b) => Math.Abs(a - b) < 1e-2 * a);
    }

    [Fact]
    public void EigenvaluesThatCannotBeToldApartShareTheLargestError() =>
        Assert.Equal([1e-3, 1e-3, 1e-6], Accuracy.SharedAmongCopies([1, 1.0001, 2], [1e-6, 1e-3, 1e-6]));
}
