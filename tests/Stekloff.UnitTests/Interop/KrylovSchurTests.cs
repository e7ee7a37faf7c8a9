using Stekloff.Fem;
using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

public class KrylovSchurTests
{
    [Fact]
    public unsafe void TheFirstBasisVectorIsTheEigenvectorNearestTheShift()
    {
        using PetscMatrix a = Tridiagonal.Matrix(2, -1);
        using PetscMatrix b = Tridiagonal.Matrix(1, 0);
        using Factorisation factor = Factorisation.Create(a)!;
        using var solver = new KrylovSchur(factor, b);
        double[] vector = Arrays.Of(Tridiagonal.Size, row => 1.0 + row);
        fixed (double* entries = vector)
        {
            Assert.True(solver.Iterate(1, 1e-12, entries) >= 1);
            solver.CopyBasis(1, entries);
        }
        double[] exact = Tridiagonal.Eigenvector(1);
        Assert.All(Indices.UpTo(exact.Length), row =>
            Assert.Equal(exact[row] / exact[0], vector[row] / vector[0], 1e-9)
        );
    }

    [Fact]
    public unsafe void TheFactorisationOutlivesIt()
    {
        using PetscMatrix a = Tridiagonal.Matrix(2, -1);
        using PetscMatrix b = Tridiagonal.Matrix(1, 0);
        using Factorisation factor = Factorisation.Create(a)!;
        using (var solver = new KrylovSchur(factor, b))
        {
            fixed (double* entries = Arrays.Of(Tridiagonal.Size, row => 1.0 + row))
                solver.Iterate(1, 1e-12, entries);
        }
        Assert.Equal(0, factor.NegativeEigenvalues());
    }
}
