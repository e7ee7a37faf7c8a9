using System.Runtime.InteropServices;

namespace Stekloff.Algebra;

/// <summary>A small complex matrix, stored by columns, that every rank holds alike.</summary>
internal sealed class Dense(int rows, int columns, Complex[]? entries = null)
{
    public int Rows => rows;

    public int Columns => columns;

    public Complex[] Entries { get; } = entries ?? new Complex[rows * columns];

    public ref Complex this[int row, int column] => ref Entries[column * rows + row];

    public static Dense Of(int rows, int columns, Func<int, int, Complex> entry)
    {
        var matrix = new Dense(rows, columns);
        for (int j = 0; j < columns; j++)
        {
            for (int i = 0; i < rows; i++)
                matrix[i, j] = entry(i, j);
        }
        return matrix;
    }

    public static Dense Diagonal(int size, Func<int, Complex> entry) => Of(size, size, (i, j) => i == j ? entry(i) : 0);

    public static Dense Identity(int size) => Diagonal(size, _ => 1);

    public static Dense operator *(Dense left, Dense right)
    {
        var product = new Dense(left.Rows, right.Columns);
        for (int j = 0; j < right.Columns; j++)
        {
            Span<Complex> target = product.Entries.AsSpan(j * left.Rows, left.Rows);
            for (int k = 0; k < left.Columns; k++)
            {
                Complex factor = right[k, j];
                ReadOnlySpan<Complex> source = left.Entries.AsSpan(k * left.Rows, left.Rows);
                for (int i = 0; i < target.Length && factor != 0; i++)
                    target[i] += source[i] * factor;
            }
        }
        return product;
    }

    public static Dense operator *(Complex factor, Dense matrix) => Of(matrix.Rows, matrix.Columns, (i, j) => factor * matrix[i, j]);

    public static Dense operator +(Dense left, Dense right) => Of(left.Rows, left.Columns, (i, j) => left[i, j] + right[i, j]);

    public static Dense operator -(Dense left, Dense right) => Of(left.Rows, left.Columns, (i, j) => left[i, j] - right[i, j]);

    /// <summary>The symmetric matrix [[corner, border], [borderᵀ, end]].</summary>
    public static Dense Bordered(Dense corner, Dense border, Dense end)
    {
        int n = corner.Rows;
        return Of(n + end.Rows, n + end.Rows, (i, j) => i < n
                ? j < n
                    ? corner[i, j]
                    : border[i, j - n]
                : j < n
                    ? border[j, i - n]
                    : end[i - n, j - n]);
    }

    /// <summary>The sum of matrices that differ between ranks. Collective.</summary>
    public Dense SumOver(Comm comm) =>
        new(rows, columns, MemoryMarshal.Cast<double, Complex>(comm.Sum(MemoryMarshal.Cast<Complex, double>(Entries).ToArray())).ToArray());

    public Dense Transposed() => Of(columns, rows, (i, j) => this[j, i]);

    public Dense Adjoint() => Of(columns, rows, (i, j) => Complex.Conjugate(this[j, i]));

    public Dense PickColumns(IReadOnlyList<int> chosen) => Of(rows, chosen.Count, (i, j) => this[i, chosen[j]]);

    public Dense RowRange(int first, int count) => Of(count, columns, (i, j) => this[first + i, j]);

    /// <summary>The rows and columns with the chosen numbers.</summary>
    public Dense Minor(IReadOnlyList<int> chosen) => Of(chosen.Count, chosen.Count, (i, j) => this[chosen[i], chosen[j]]);

    /// <summary>X such that this X = right, by elimination with row pivoting.</summary>
    public Dense Solve(Dense right)
    {
        Dense joined = Of(rows, rows + right.Columns, (i, j) => j < rows ? this[i, j] : right[i, j - rows]);
        for (int k = 0; k < rows; k++)
        {
            int best = Enumerable.Range(k, rows - k).MaxBy(i => joined[i, k].Magnitude);
            for (int j = k; j < joined.Columns; j++)
                (joined[k, j], joined[best, j]) = (joined[best, j], joined[k, j]);
            for (int j = k + 1; j < joined.Columns; j++)
            {
                joined[k, j] /= joined[k, k];
                for (int i = 0; i < rows; i++)
                    joined[i, j] -= i == k ? 0 : joined[i, k] * joined[k, j];
            }
        }

        return Of(rows, right.Columns, (i, j) => joined[i, rows + j]);
    }

    public double ColumnNorm(int column)
    {
        double sum = 0;
        foreach (Complex entry in Entries.AsSpan(column * rows, rows))
            sum += entry.Real * entry.Real + entry.Imaginary * entry.Imaginary;
        return Math.Sqrt(sum);
    }

    /// <summary>
    /// For the Hermitian Gram matrix of some vectors, the combinations that are orthonormal. Directions whose squared
    /// norm is below <paramref name="least"/> are left out.
    /// </summary>
    public Dense Orthonormaliser(Petsc petsc, double least)
    {
        (double[] values, Complex[] vectors) = Lapack.Hermitian(petsc, rows, (0.5 * (this + Adjoint())).Entries);
        int dropped = 0;
        while (dropped < rows && !(values[dropped] > least))
            dropped++;
        return Of(rows, rows - dropped, (i, j) => vectors[(j + dropped) * rows + i] / Math.Sqrt(values[j + dropped]));
    }

    /// <summary>As <see cref="Orthonormaliser"/>, but judging dependence after scaling each vector to unit length.</summary>
    public Dense ScaledOrthonormaliser(Petsc petsc, double least)
    {
        Dense scales = Diagonal(rows, i => this[i, i].Real > 0 ? 1 / Math.Sqrt(this[i, i].Real) : 0);
        return scales * (scales * this * scales).Orthonormaliser(petsc, least);
    }
}
