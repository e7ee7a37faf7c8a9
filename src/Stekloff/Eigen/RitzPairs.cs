using Stekloff.Algebra;

namespace Stekloff.Eigen;

/// <summary>
/// What a Krylov basis Q shows of its operator T, from the relation T Q = Q H + Q′ C: approximate eigenpairs, and a
/// bound on the eigenvectors that it has not shown.
/// </summary>
internal sealed class RitzPairs
{
    /// <summary>
    /// In units of its residual, a point this near a Ritz value is as good as on it, and X stays finite.
    /// </summary>
    private const double LeastGap = 1e-4;

    /// <summary>Keeps that gap from being zero for a pair with no residual.</summary>
    private const double Tiny = 1e-100;

    private readonly bool _isHermitian;

    /// <summary>C times the vectors. Its columns are the residuals.</summary>
    private readonly Dense _coupling;
    private Dense? _inverseVectors;

    /// <param name="projection">H above C.</param>
    /// <param name="start">The coordinates of the start block.</param>
    public RitzPairs(Dense projection, Dense start, bool isHermitian)
    {
        int size = projection.Columns;
        Matrix = projection.RowRange(0, size);
        Start = start;
        _isHermitian = isHermitian;
        if (isHermitian)
        {
            (double[] values, Vectors) = Matrix.HermitianEigenpairs();
            Values = Array.ConvertAll(values, value => (Complex)value);
        }
        else
        {
            (Values, Vectors) = Matrix.Eigenpairs();
        }
        _coupling = projection.RowRange(size, projection.Rows - size) * Vectors;
    }

    /// <summary>H.</summary>
    public Dense Matrix { get; }

    public Dense Start { get; }

    public Complex[] Values { get; }

    /// <summary>Of unit length.</summary>
    public Dense Vectors { get; }

    public int Count => Values.Length;

    /// <summary>The numbers of the pairs, from the largest value to the smallest.</summary>
    public int[] Dominant => field ??= Indices.SortedBy(Count, j => -Values[j].Magnitude);

    /// <summary>Relative to the value.</summary>
    public double Residual(int pair) => _coupling.ColumnNorm(pair) / Values[pair].Magnitude;

    /// <summary>For each pair, the squared overlap of its vector with the start block.</summary>
    public double[] Weights()
    {
        Dense overlaps = Start.Adjoint() * Vectors;
        return Arrays.Of(Count, j => Math.Pow(overlaps.ColumnNorm(j), 2));
    }

    /// <summary>
    /// The largest squared overlap with the start block that a unit left eigenvector y of T can have, if its eigenvalue
    /// is θ. The relation gives yQ = c X, where c = yQ′ and X = C (θ − H)⁻¹. Since y has unit length, c (I + XXᴴ) cᴴ ≤
    /// 1, and this is the largest value that |c X S|² takes there, for the start's coordinates S.
    /// </summary>
    public double MostOverlap(Complex theta)
    {
        if (_coupling.Rows == 0)
            return 0;
        Complex Gap(int j)
        {
            double least = LeastGap * _coupling.ColumnNorm(j) + Tiny * Values[j].Magnitude;
            return (theta - Values[j]).Magnitude > least ? theta - Values[j] : least;
        }
        _inverseVectors ??= _isHermitian ? Vectors.Adjoint() : Vectors.Inverse();
        Dense x = _coupling.ScaleColumns(j => 1 / Gap(j)) * _inverseVectors;
        if (!Array.TrueForAll(x.Entries, Complex.IsFinite))
            return double.PositiveInfinity;
        Dense whitening = (Dense.Identity(x.Rows) + x * x.Adjoint()).Orthonormaliser(0);
        Dense overlaps = whitening.Adjoint() * (x * Start);
        return (overlaps * overlaps.Adjoint()).HermitianEigenpairs().Values[^1];
    }
}
