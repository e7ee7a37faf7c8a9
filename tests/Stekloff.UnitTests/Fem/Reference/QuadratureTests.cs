using CsCheck;
using Stekloff.Fem.Reference;

namespace Stekloff.UnitTests.Fem.Reference;

public class QuadratureTests
{
    [Fact]
    public void QuadratureIntegratesMonomialsOfItsDegree() =>
        Gen.Select(Gen.Int[1, 3], Gen.Int[0, 5].Array[4])
            .Sample(
                (dimension, allPowers) =>
                {
                    static double Factorial(int n) => n < 2 ? 1 : n * Factorial(n - 1);
                    int[] powers = allPowers[..(dimension + 1)];
                    var rule = Quadrature.Simplex(dimension, powers.Sum());
                    double integral = rule
                        .Points.Zip(rule.Weights, (point, weight) =>
                            point
                                .Zip(powers)
                                .Aggregate(weight, (product, pair) => product * Math.Pow(pair.First, pair.Second))
                        )
                        .Sum();
                    double exact =
                        powers.Aggregate(Factorial(dimension), (product, power) => product * Factorial(power))
                        / Factorial(powers.Sum() + dimension);
                    Assert.Equal(1, integral / exact, 1e-12);
                },
                seed: "0000000000a1",
                iter: 200,
                threads: 1
            );
}
