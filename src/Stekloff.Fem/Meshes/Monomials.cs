namespace Stekloff.Fem.Meshes;

internal static class Monomials
{
    /// <summary>All products of powers of x and y up to a total degree.</summary>
    public static void Write(double x, double y, int degree, Span<double> values)
    {
        double power = 1;
        for (int i = 0, next = 0; i <= degree; i++, power *= x)
        {
            values[next++] = power;
            for (int j = 1; i + j <= degree; j++, next++)
                values[next] = values[next - 1] * y;
        }
    }
}
