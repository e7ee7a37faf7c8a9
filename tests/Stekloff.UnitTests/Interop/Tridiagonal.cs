using Stekloff.Fem;
using Stekloff.Interop;

namespace Stekloff.UnitTests.Interop;

/// <summary>Matrices with constant diagonals, whose eigenpairs are known.</summary>
internal static class Tridiagonal
{
    public const int Size = 20;

    /// <summary>Eigenvalue k, from 1, of the second difference: 2 on the diagonal, and −1 beside it.</summary>
    public static double Eigenvalue(int k) => 2 - 2 * Math.Cos(k * Math.PI / (Size + 1));

    public static double[] Eigenvector(int k) => Arrays.Of(Size, row => Math.Sin((row + 1) * k * Math.PI / (Size + 1)));

    public static PetscMatrix Matrix(double diagonal, double beside, bool isComplex = false)
    {
        List<int> offsets = [0];
        List<int> columns = [];
        List<double> values = [];
        for (int row = 0; row < Size; row++)
        {
            for (int column = Math.Max(0, row - 1); column < Math.Min(Size, row + 2); column++)
            {
                columns.Add(column);
                values.Add(column == row ? diagonal : beside);
            }
            offsets.Add(columns.Count);
        }
        var share = new MatrixShare(
            Arrays.Of(Size, row => (long)row),
            [.. offsets],
            [.. columns],
            [.. values],
            Imaginary: [],
            Near: Arrays.Of(Size, _ => 3),
            Far: new int[Size]
        );
        return new PetscMatrix(OneRank.Session.Runtime.PetscFor(isComplex), OneRank.World, share, Size, isPlanar: true);
    }
}
