namespace Stekloff.Interop;

/// <summary>
/// Dense algebra by the BLAS and LAPACK that PETSc links, on matrices stored by columns. Real input goes to the real
/// eigensolvers, so that its eigenvectors come out real.
/// </summary>
internal static unsafe class Lapack
{
    /// <summary>The shim's own code, beside LAPACK's.</summary>
    private const int NoMemory = -1000;

    /// <summary>The bits by which the shim is told to transpose a factor.</summary>
    private const int TransposeLeft = 1;
    private const int TransposeRight = 2;

    private static nint _update;

    /// <summary>Either build of the shim serves, whether or not its PETSc has started.</summary>
    public static nint Library
    {
        get => field != 0 ? field : field = NativeFiles.Load(Petsc.LibraryName(!Petsc.IsInstalled(complex: false)));
        set;
    }

    /// <summary>c = op(a) op(b) + keep × c, for matrices with no gaps between their columns.</summary>
    public static void Multiply(Product shape, double* a, double* b, double keep, double* c)
    {
        int* strides = stackalloc[] {
            shape.TransposesLeft ? shape.Terms : shape.Rows,
            shape.TransposesRight ? shape.Columns : shape.Terms,
            shape.Rows,
        };
        Multiply(shape, factor: 1, a, b, keep, c, strides);
    }

    /// <summary>c = factor × op(a) op(b) + keep × c.</summary>
    /// <param name="strides">The entries from one column to the next, in a, b and c.</param>
    public static void Multiply(
        Product shape,
        double factor,
        double* a,
        double* b,
        double keep,
        double* c,
        int* strides
    )
    {
        _update = _update != 0 ? _update : Function("stk_dense_update");
        var update = (delegate* unmanaged<
            int,
            int,
            int,
            int,
            int,
            double,
            double*,
            double*,
            double,
            double*,
            int*,
            void>)_update;
        int transposes = (shape.TransposesLeft ? TransposeLeft : 0) | (shape.TransposesRight ? TransposeRight : 0);
        if (shape.Rows > 0 && shape.Columns > 0 && shape.Terms > 0)
            update(
                shape.IsComplex ? 1 : 0,
                transposes,
                shape.Rows,
                shape.Columns,
                shape.Terms,
                factor,
                a,
                b,
                keep,
                c,
                strides
            );
    }

    /// <summary>
    /// The ascending eigenvalues of A x = θ B x for real symmetric matrices, or null unless B is definite. The
    /// eigenvectors overwrite A.
    /// </summary>
    public static double[]? DefinitePencil(int size, double* a, double* b)
    {
        double[] values = new double[size];
        var solve = (delegate* unmanaged<int, double*, double*, double*, int>)Function("stk_dense_definite");
        fixed (double* w = values)
        {
            int info = solve(size, a, b, w);
            Check(Math.Min(info, 0));
            return info == 0 ? values : null;
        }
    }

    /// <summary>The solutions for some right-hand sides, which are not numbers if the matrix is singular.</summary>
    public static Complex[] Solve(int size, Complex[] matrix, Complex[] right)
    {
        Complex[] solutions = [.. right];
        if (solutions.Length == 0)
            return solutions;
        var solve = (delegate* unmanaged<int, int, Complex*, Complex*, int>)Function("stk_dense_solve");
        fixed (
            Complex* a = matrix,
                x = solutions
        )
        {
            int info = solve(size, right.Length / size, a, x);
            if (info > 0)
                Array.Fill(solutions, Complex.NaN);
            Check(Math.Min(info, 0));
        }
        return solutions;
    }

    /// <summary>
    /// Ascending eigenvalues and orthonormal eigenvectors of a Hermitian matrix, from its lower half.
    /// </summary>
    public static (double[] Values, Complex[] Vectors) Hermitian(int size, Complex[] matrix)
    {
        bool complex = HasImaginary(matrix);
        double[] entries = Pack(matrix, complex);
        double[] values = new double[size];
        var solve = (delegate* unmanaged<int, int, double*, double*, int>)Function("stk_dense_hermitian");
        fixed (
            double* a = entries,
                w = values
        )
            Check(size == 0 ? 0 : solve(size, complex ? 1 : 0, a, w));
        return (values, Unpack(entries, complex));
    }

    /// <summary>Eigenvalues and unit right eigenvectors.</summary>
    public static (Complex[] Values, Complex[] Vectors) General(int size, Complex[] matrix)
    {
        var values = new Complex[size];
        var vectors = new Complex[size * size];
        var solve = (delegate* unmanaged<int, Complex*, Complex*, Complex*, int>)Function("stk_dense_general");
        fixed (
            Complex* a = matrix,
                w = values,
                v = vectors
        )
            Check(size == 0 ? 0 : solve(size, a, w, v));
        return (values, vectors);
    }

    /// <summary>
    /// Eigenpairs of A x = μ B x for symmetric matrices, with infinite values where B is singular. Rounding can split a
    /// real pencil's double eigenvalue into a conjugate pair; it comes back twice, with two real vectors that span it.
    /// </summary>
    public static (Complex[] Values, Complex[] Vectors) SymmetricPencil(int size, Complex[] a, Complex[] b)
    {
        bool complex = HasImaginary(a) || HasImaginary(b);
        double[] vectors = new double[(complex ? 2 : 1) * a.Length];
        double[] alpha = new double[2 * size];
        double[] beta = new double[2 * size];
        var solve = (delegate* unmanaged<int, int, double*, double*, double*, double*, double*, int>)Function(
            "stk_dense_pencil"
        );
        fixed (
            double* left = Pack(a, complex),
                right = Pack(b, complex),
                top = alpha,
                bottom = beta,
                v = vectors
        )
            Check(size == 0 ? 0 : solve(size, complex ? 1 : 0, left, right, top, bottom, v));
        Complex[] numerators = Unpack(alpha, complex);
        Complex[] denominators = Unpack(beta, complex);
        var values = new Complex[size];
        for (int j = 0; j < size; j++)
            values[j] = denominators[j] == 0 ? double.PositiveInfinity : numerators[j] / denominators[j];
        return (values, Unpack(vectors, complex));
    }

    private static nint Function(string name) => NativeFiles.Export(Library, name);

    private static void Check(int info)
    {
        if (info == NoMemory)
            throw new InsufficientMemoryException();
        if (info != 0)
            throw new NativeException($"LAPACK did not converge: info {info}", 0);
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
            {
                packed[2 * i] = values[i].Real;
                packed[2 * i + 1] = values[i].Imaginary;
            }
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

/// <summary>The shape of a matrix product: the result's rows and columns, and the terms in each of its sums.</summary>
internal readonly record struct Product(int Rows, int Columns, int Terms)
{
    public bool IsComplex { get; init; }

    public bool TransposesLeft { get; init; }

    public bool TransposesRight { get; init; }
}
