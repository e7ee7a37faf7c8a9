using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class LapackTests
{
    // The session chooses the BLAS's threads and kernels, which must happen before it is loaded.
    public LapackTests() => _ = OneRank.Session;

    [Fact]
    public unsafe void AProductMayTransposeAndAccumulate()
    {
        double* a = stackalloc double[] { 1, 2, 3, 4, 5, 6 };
        double* b = stackalloc double[] { 1, 0, -1 };
        double* c = stackalloc double[] { 10, 20 };
        Lapack.Multiply(new Product(2, 1, 3) { TransposesLeft = true }, a, b, keep: 1, c);
        Assert.Equal((8, 18), (c[0], c[1]));
    }

    [Fact]
    public void ASystemIsSolvedUnlessItIsSingular()
    {
        Assert.Equal([1, -Complex.ImaginaryOne], Lapack.Solve(2, [2, 0, 0, Complex.ImaginaryOne], [2, 1]));
        Assert.All(Lapack.Solve(2, [1, 1, 1, 1], [1, 0]), value => Assert.True(Complex.IsNaN(value)));
    }

    [Fact]
    public void AHermitianMatrixHasAscendingRealEigenvalues()
    {
        double[] values = Lapack.Hermitian(2, [2, Complex.ImaginaryOne, -Complex.ImaginaryOne, 2]).Values;
        Assert.Equal([1.0, 3.0], values.Select(value => Math.Round(value, 13)));
    }

    [Fact]
    public void ARotationHasImaginaryEigenvalues() =>
        Assert.Equal(
            [-1.0, 1.0],
            Lapack.General(2, [0, 1, -1, 0]).Values.Select(value => Math.Round(value.Imaginary, 13)).Order()
        );

    [Fact]
    public void APencilWithASingularMassHasAnInfiniteEigenvalue()
    {
        // The finite one is the Schur complement, 2 − 1/2.
        double[] values =
        [
            .. Lapack.SymmetricPencil(2, [2, 1, 1, 2], [1, 0, 0, 0]).Values.Select(value => value.Real).Order(),
        ];
        Assert.Equal(1.5, values[0], 1e-14);
        Assert.Equal(double.PositiveInfinity, values[1]);
    }
}
