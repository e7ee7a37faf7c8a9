using System.Runtime.CompilerServices;

namespace Stekloff.Algebra;

/// <summary>
/// Gaussian elimination in symmetric matrices, on their lower halves. It never pivots, so no scaling of the unknowns
/// can change its rounding. Any multipliers must come after the unknowns that they constrain.
/// </summary>
internal static unsafe class Elimination
{
    /// <summary>Columns eliminated together: enough for the BLAS, and few enough to follow a staircase.</summary>
    private const int PanelWidth = 48;

    /// <summary>
    /// Eliminates the first unknowns, and gives the part of the matrix that has become their Schur complement. The last
    /// rows cost nothing for as long as they are zero, which halves the work for a border like the identity.
    /// </summary>
    public static Slab Eliminate(this Slab matrix, int count, Scratch scratch)
    {
        Slab scaled = scratch.Take(matrix.Rows, Math.Min(count, PanelWidth), matrix.IsComplex);
        for (int first = 0, reach = 0; first < count; first += PanelWidth)
        {
            int width = Math.Min(PanelWidth, count - first);
            for (int column = first; column < first + width; column++)
                reach = Math.Max(reach, matrix.Column(column).LastIndexOfAnyExcept(0.0) / matrix.Parts + 1);

            int size = Math.Max(reach - first, width);
            Slab active = matrix.Part(first, first, size, size);
            Slab factors = scaled.Part(0, 0, size, width);
            for (int column = 0; column < width && first > 0; column++)
                factors.Column(column).Clear();
            Factorise(active, factors, 0, width);
            Update(active, factors, 0, width, size);
        }

        return matrix.From(count);
    }

    /// <summary>The whole inverse, from the lower half.</summary>
    public static Slab Inverse(this Slab matrix, Scratch scratch)
    {
        int size = matrix.Rows;
        Slab bordered = scratch.Take(2 * size, 2 * size, matrix.IsComplex);
        bordered.Part(0, 0, size, size).Add(matrix, -1);
        for (int k = 0; k < size; k++)
            bordered[size + k, k] = 1;
        return bordered.Eliminate(size, scratch).Mirrored();
    }

    /// <summary>
    /// Turns some columns into those of LD, and those of the other matrix into L. Halving leaves nearly all the work to
    /// the BLAS.
    /// </summary>
    private static void Factorise(Slab matrix, Slab scaled, int first, int end)
    {
        if (end - first == 1)
            DivideByPivot(matrix.From(first), scaled.From(first));
        if (end - first <= 1)
            return;

        int middle = (first + end) / 2;
        Factorise(matrix, scaled, first, middle);
        Update(matrix, scaled, first, middle, end);
        Factorise(matrix, scaled, middle, end);
    }

    /// <summary>Subtracts what the columns before a middle one give to those from there to an end.</summary>
    private static void Update(Slab matrix, Slab scaled, int first, int middle, int end)
    {
        int rows = matrix.Rows - middle;
        matrix
            .Part(middle, middle, rows, end - middle)
            .AddLowerProduct(
                matrix.Part(middle, first, rows, middle - first),
                scaled.Part(middle, first, rows, middle - first),
                factor: -1
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DivideByPivot(Slab matrix, Slab scaled)
    {
        if (!matrix.IsComplex)
        {
            Spans.AddScaled(scaled.Column(0), 1 / matrix[0, 0], matrix.Column(0));
            return;
        }

        var from = (Complex*)matrix.Data;
        Complex inverse = 1 / from[0];
        for (int row = 0; row < matrix.Rows; row++)
            ((Complex*)scaled.Data)[row] = inverse * from[row];
    }
}
