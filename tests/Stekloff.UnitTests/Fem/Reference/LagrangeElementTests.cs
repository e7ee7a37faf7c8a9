using Stekloff.Fem;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Fem.Reference;

public class LagrangeElementTests
{
    [Theory]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    [InlineData(2, 8)]
    [InlineData(3, 2)]
    [InlineData(3, 4)]
    public void BasisReproducesPolynomialsOfItsOrder(int dimension, int order)
    {
        var element = LagrangeElement.Of(dimension, order);
        static double Linear(double[] point) => 0.3 + point[1] - 0.7 * point[^1];
        double[] nodal = Array.ConvertAll(element.Nodes, node => Math.Pow(Linear(node), order));
        foreach (double[] point in Quadrature.Simplex(dimension, 5).Points)
        {
            Assert.Equal(Math.Pow(Linear(point), order), Spans.Dot(nodal, element.Values(point)), 1e-12);
            Assert.Equal(
                order * Math.Pow(Linear(point), order - 1),
                Spans.Dot(nodal, element.Derivatives(point, 0)),
                1e-10
            );
        }
    }

    [Fact]
    public void NodesAreFarBetterConditionedThanEvenlySpacedOnes()
    {
        static double Lebesgue(LagrangeElement element) =>
            Quadrature.Simplex(2, 80).Points.Max(point => element.Values(point).Sum(Math.Abs));
        Assert.True(Lebesgue(LagrangeElement.Of(2, 8)) < 0.3 * Lebesgue(LagrangeElement.Of(2, 8, equispaced: true)));
    }
}
