using Stekloff.Spaces;

namespace Stekloff.UnitTests.Support;

internal static class Near
{
    public static void Equal(Complex expected, Complex actual, double tolerance) =>
        Assert.True((expected - actual).Magnitude <= tolerance, $"{actual} is not within {tolerance} of {expected}.");

    public static void Equal(IEnumerable<Complex> expected, IEnumerable<Complex> actual, double tolerance)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected, actual, (Complex a, Complex b) => (a - b).Magnitude <= tolerance);
    }

    public static void Equal(Block expected, Block actual, double tolerance)
    {
        using Block difference = actual.Copy();
        difference.Add(expected, -1);
        Assert.InRange(difference.Norms().Max(), 0, tolerance * expected.Norms().Max());
    }
}
