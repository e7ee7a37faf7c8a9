namespace Stekloff.Interop;

/// <summary>
/// Small dense eigenproblems, on matrices stored by columns. Real input goes to the real routines, so that its
/// eigenvectors come out real.
/// </summary>
internal static unsafe class Lapack
{
    /// <summary>Ascending eigenvalues and orthonormal eigenvectors of a Hermitian matrix.</summary>
    public static (double[] Values, Complex[] Vectors) Hermitian(Petsc petsc, int size, Complex[] matrix)
    {
        bool complex = HasImaginary(matrix);
        double[] entries = Pack(matrix, complex),
            values = new double[size];
        if (size > 0)
        {
            fixed (
                double* a = entries,
                    w = values
            )
                petsc.Check(
                    ((delegate* unmanaged<int, int, double*, double*, int>)petsc.Function("stk_dense_hermitian"))(
                        size,
                        complex ? 1 : 0,
                        a,
                        w
                    )
                );
        }
        return (values, Unpack(entries, complex));
    }

    public static (Complex[] Values, Complex[] Vectors) General(Petsc petsc, int size, Complex[] matrix)
    {
        Complex[] entries = [.. matrix],
            values = new Complex[size],
            vectors = new Complex[size * size];
        if (size > 0)
        {
            fixed (
                Complex* a = entries,
                    w = values,
                    v = vectors
            )
                petsc.Check(
                    ((delegate* unmanaged<int, Complex*, Complex*, Complex*, int>)petsc.Function("stk_dense_general"))(size, a, w, v)
                );
        }
        return (values, vectors);
    }

    /// <summary>
    /// Eigenpairs of A x = μ B x for symmetric matrices, with infinite values where B is singular. Rounding can split a
    /// real pencil's double eigenvalue into a conjugate pair; it comes back twice, with two real vectors that span it.
    /// </summary>
    public static (Complex[] Values, Complex[] Vectors) SymmetricPencil(Petsc petsc, int size, Complex[] a, Complex[] b)
    {
        bool complex = HasImaginary(a) || HasImaginary(b);
        double[] left = Pack(a, complex),
            right = Pack(b, complex),
            vectors = new double[left.Length];
        double[] alpha = new double[2 * size],
            beta = new double[2 * size];
        if (size > 0)
        {
            var solve = (delegate* unmanaged<int, int, double*, double*, double*, double*, double*, int>)petsc.Function("stk_dense_pencil");
            fixed (
                double* pa = left,
                    pb = right,
                    numerators = alpha,
                    denominators = beta,
                    v = vectors
            )
                petsc.Check(solve(size, complex ? 1 : 0, pa, pb, numerators, denominators, v));
        }
        Complex[] top = Unpack(alpha, complex),
            bottom = Unpack(beta, complex),
            values = new Complex[size];
        for (int j = 0; j < size; j++)
            values[j] = bottom[j] == 0 ? double.PositiveInfinity : top[j] / bottom[j];
        return (values, Unpack(vectors, complex));
    }

    private static bool HasImaginary(Complex[] values)
    {
        foreach (Complex value in values)
        {
            if (value.Imaginary != 0)
                return true;
        }
        return false;
    }

    private static double[] Pack(Complex[] values, bool complex)
    {
        double[] packed = new double[complex ? 2 * values.Length : values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (complex)
                (packed[2 * i], packed[2 * i + 1]) = (values[i].Real, values[i].Imaginary);
            else
                packed[i] = values[i].Real;
        }
        return packed;
    }

    private static Complex[] Unpack(double[] packed, bool complex)
    {
        var values = new Complex[complex ? packed.Length / 2 : packed.Length];
        for (int i = 0; i < values.Length; i++)
            values[i] = complex ? new Complex(packed[2 * i], packed[2 * i + 1]) : packed[i];
        return values;
    }
}
