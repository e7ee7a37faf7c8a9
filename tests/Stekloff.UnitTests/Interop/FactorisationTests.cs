using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class FactorisationTests
{
    [Fact]
    public unsafe void AComplexShiftDividesAnEigenvectorByItsDistance()
    {
        var shift = new Complex(0.5, 0.25);
        using PetscMatrix a = Tridiagonal.Matrix(2, -1, isComplex: true);
        using PetscMatrix b = Tridiagonal.Matrix(1, 0, isComplex: true);
        using PetscMatrix shifted = a.Copy();
        shifted.SetToShifted(a, b, shift);
        using Factorisation factor = Factorisation.Create(shifted)!;
        Complex[] right = Array.ConvertAll(Tridiagonal.Eigenvector(3), x => (Complex)x);
        var solution = new Complex[right.Length];
        fixed (
            Complex* given = right,
                sought = solution
        )
            factor.Solve(1, (double*)given, (double*)sought);
        for (int row = 0; row < right.Length; row++)
            Assert.Equal(0, (solution[row] - right[row] / (Tridiagonal.Eigenvalue(3) - shift)).Magnitude, 1e-12);
    }

    [Fact]
    public void TheInertiaCountsTheEigenvaluesBelowEachShift()
    {
        using PetscMatrix a = Tridiagonal.Matrix(2, -1);
        using PetscMatrix b = Tridiagonal.Matrix(1, 0);
        using PetscMatrix shifted = a.Copy();
        using Factorisation factor = Factorisation.Create(shifted)!;
        for (int below = 1; below < Tridiagonal.Size; below += 4)
        {
            shifted.SetToShifted(a, b, (Tridiagonal.Eigenvalue(below) + Tridiagonal.Eigenvalue(below + 1)) / 2);
            Assert.True(factor.TryUpdate(shifted));
            Assert.Equal(below, factor.NegativeEigenvalues());
        }
    }

    [Fact]
    public void ASingularMatrixHasNone()
    {
        using PetscMatrix zero = Tridiagonal.Matrix(0, 0);
        Assert.Null(Factorisation.Create(zero));
    }
}
