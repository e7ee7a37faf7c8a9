using CsCheck;
using Stekloff.Fem;
using Stekloff.Output.Reports;

namespace Stekloff.UnitTests.Output.Reports;

public class AxisTests
{
    [Fact]
    public void EveryValueIsInsideAndAFewRoundTicksAreToo() =>
        Gen.Select(Gen.Int[-9, 9], Gen.Bool, Gen.Int)
            .Sample(
                (exponent, isLog, seed) =>
                {
                    var random = new Random(seed);
                    double decades = 12 * Math.Pow(random.NextDouble(), 3);
                    List<double> values =
                    [
                        .. Arrays.Of(4, _ => Math.Pow(10, exponent + decades * random.NextDouble())),
                    ];
                    var axis = new Axis(values, isLog);
                    Assert.All(values.Concat(axis.Ticks()), value => Assert.InRange(axis.Place(value), 0, 1));
                    Assert.InRange(axis.Ticks().Count, 1, 9);
                },
                seed: "0000000000b4",
                iter: 300,
                threads: 1
            );

    [Theory]
    [InlineData(0, 10, false, "0 2 4 6 8 10")]
    [InlineData(1, 20, true, "1 2 5 10 20")]
    [InlineData(1, 1000, true, "1 10 100 1000")]
    public void TicksAreRoundNumbers(double low, double high, bool isLog, string ticks) =>
        Assert.Equal(ticks, string.Join(' ', new Axis([low, high], isLog).Ticks()));

    [Theory]
    [InlineData(0)]
    [InlineData(-7)]
    public void ASingleValueLiesInTheMiddle(double value) =>
        Assert.Equal(0.5, new Axis([value, value, double.NaN], isLog: false).Place(value), 1e-12);

    [Fact]
    public void AValueNearAPoleIsLeftOffOnlyOnRequest()
    {
        List<double> values = [.. Arrays.Of(30, k => (double)k), 1e9];
        Assert.InRange(new Axis(values, isLog: false).Place(1e9), 0, 1);
        Assert.InRange(new Axis(values, isLog: false, ignoresOutliers: true).Place(29), 0.4, 1);
    }
}
