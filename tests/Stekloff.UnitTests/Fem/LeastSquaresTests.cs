using CsCheck;
using Stekloff.Fem;

namespace Stekloff.UnitTests.Fem;

public class LeastSquaresTests
{
    [Fact]
    public void TheResidualIsOrthogonalToEveryColumn() =>
        Gen.Select(Gen.Int[1, 6], Gen.Int)
            .Sample(
                (count, seed) =>
                {
                    var random = new Random(seed);
                    double[] Column() => Arrays.Of(9, _ => random.NextDouble() - 0.5);
                    double[][] columns = Arrays.Of(count, _ => Column());
                    double[] residual = Column();
                    double[] weights = LeastSquares.Solve(
                        Array.ConvertAll(columns, column => column[..]),
                        residual[..]
                    )[0];
                    for (int k = 0; k < count; k++)
                        Spans.AddScaled(residual, -weights[k], columns[k]);
                    Assert.All(columns, column => Assert.Equal(0, Spans.Dot(column, residual), 1e-13));
                },
                seed: "0000000000b1",
                iter: 50,
                threads: 1
            );

    [Fact]
    public void ADependentColumnGetsNoWeight()
    {
        double[] weights = LeastSquares.Solve(
            [
                [1, 1, 1],
                [2, 2, 2],
                [0, 1, 2],
            ],
            [3.0, 5, 7]
        )[0];
        Assert.Equal([3.0, 0, 2], weights.Select(weight => Math.Round(weight, 12)));
    }
}
