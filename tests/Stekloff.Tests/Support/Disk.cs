namespace Stekloff.Tests.Support;

/// <summary>
/// Closed forms for scattering on the unit disk with a constant index, where u = J_m(κr) cos mθ and κ = k√n.
/// </summary>
public static class Disk
{
    public static Complex Bessel(int m, Complex x)
    {
        Complex term = Enumerable.Range(1, m).Aggregate(Complex.One, (product, i) => product * x / (2 * i));
        Complex sum = 0;
        for (int j = 1; j < 60; term *= -x * x / (4 * j * (j + m)), j++)
            sum += term;
        return sum;
    }

    public static Complex Eigenvalue(int m, double k, Complex n) =>
        k * Complex.Sqrt(n) * Bessel(m + 1, k * Complex.Sqrt(n)) / Bessel(m, k * Complex.Sqrt(n)) - m;

    /// <summary>From the Riccati equation that the ratio of Bessel functions satisfies.</summary>
    public static Complex ByIndex(int m, double k, Complex n) =>
        (Complex.Pow(Eigenvalue(m, k, n), 2) + k * k * n - m * m) / (2 * n);
}
