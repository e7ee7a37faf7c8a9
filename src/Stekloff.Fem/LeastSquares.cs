namespace Stekloff.Fem;

/// <summary>
/// Small real least-squares problems by Householder reflections. They are solved here because this assembly links no
/// LAPACK, and because the columns are often dependent, which a library's plain QR does not allow for.
/// </summary>
internal static class LeastSquares
{
    /// <summary>
    /// A column that keeps less than this share of its length depends on those before it, and gets no weight.
    /// </summary>
    private const double LeastRemainder = 1e-11;

    /// <summary>
    /// For each right-hand side, the combination of the columns that comes nearest. It overwrites both.
    /// </summary>
    public static double[][] Solve(double[][] columns, params double[][] rights)
    {
        int[] pivotRows = Spans.Filled(columns.Length, -1);
        int row = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            if (row == columns[k].Length)
                break;
            double[] reflector = columns[k][row..];
            double length = Math.Sqrt(Spans.Dot(reflector, reflector));
            if (!(length > LeastRemainder * Math.Sqrt(Spans.Dot(columns[k], columns[k]))))
                continue;
            reflector[0] += Math.CopySign(length, reflector[0]);
            double scale = -2 / Spans.Dot(reflector, reflector);
            foreach (double[] column in (double[][])[.. columns[k..], .. rights])
                Spans.AddScaled(column.AsSpan(row), scale * Spans.Dot(reflector, column.AsSpan(row)), reflector);
            pivotRows[k] = row++;
        }
        return Array.ConvertAll(rights, right => SubstituteBack(columns, pivotRows, right));
    }

    /// <param name="pivotRows">Each column's row in the triangular factor, or −1 for one that was dropped.</param>
    private static double[] SubstituteBack(double[][] columns, int[] pivotRows, double[] right)
    {
        double[] weights = new double[columns.Length];
        for (int k = columns.Length - 1; k >= 0; k--)
        {
            if (pivotRows[k] < 0)
                continue;
            weights[k] = right[pivotRows[k]] / columns[k][pivotRows[k]];
            Spans.AddScaled(right, -weights[k], columns[k].AsSpan(0, pivotRows[k]));
        }
        return weights;
    }
}
