using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>Carries blocks to and from the column storage of PETSc and SLEPc. Every method is collective.</summary>
internal static unsafe class FactorSolves
{
    /// <summary>
    /// Overwrites right-hand sides with the solutions. In the complex build, two real columns ride as one.
    /// </summary>
    public static void Solve(this MatrixSolver factor, Block rightSides)
    {
        const int LanesAtOnce = 32;
        int each = factor.Petsc.DoublesPerScalar;
        for (int first = 0; first < rightSides.Lanes; first += LanesAtOnce)
        {
            int columns = (Math.Min(LanesAtOnce, rightSides.Lanes - first) + each - 1) / each;
            using NativeBuffer right = Allocate(factor, columns);
            using NativeBuffer solution = Allocate(factor, columns);
            Transpose(rightSides, first, columns, each, (double*)right.Pointer, toColumns: true);
            factor.Solve(columns, (double*)right.Pointer, (double*)solution.Pointer);
            Transpose(rightSides, first, columns, each, (double*)solution.Pointer, toColumns: false);
        }
        rightSides.CopyToGhosts();
    }

    /// <summary>
    /// Runs SLEPc from the one column of <paramref name="start"/>. The result spans an invariant subspace, and its
    /// columns may depend on each other. It has none if too few eigenvalues converged, and is null if the user's
    /// options are why.
    /// </summary>
    public static Block? Iterate(this KrylovSchur solver, int wanted, double tolerance, Block start)
    {
        Factorisation factor = solver.Factor;
        using NativeBuffer startColumn = ToColumns(factor, start);
        int converged = solver.Iterate(wanted, tolerance, (double*)startColumn.Pointer);
        if (converged < wanted)
            return converged < 0 ? null : start.Blank(0);

        using NativeBuffer columns = Allocate(factor, converged);
        solver.CopyBasis(converged, (double*)columns.Pointer);
        Block basis = start.Blank(converged, factor.Petsc.IsComplex);
        Transpose(basis, 0, converged, factor.Petsc.DoublesPerScalar, (double*)columns.Pointer, toColumns: false);
        basis.CopyToGhosts();
        return start.IsComplex ? basis : basis.RealView;
    }

    private static NativeBuffer ToColumns(Factorisation factor, Block block)
    {
        using Block converted = block.Times(Dense.Identity(block.Columns), factor.Petsc.IsComplex);
        NativeBuffer columns = Allocate(factor, block.Columns);
        Transpose(
            converted,
            0,
            block.Columns,
            factor.Petsc.DoublesPerScalar,
            (double*)columns.Pointer,
            toColumns: true
        );
        return columns;
    }

    private static NativeBuffer Allocate(MatrixSolver factor, int columns) =>
        new((long)factor.Rows * columns * factor.Petsc.DoublesPerScalar * sizeof(double));

    private static void Transpose(Block block, int firstLane, int columns, int each, double* storage, bool toColumns)
    {
        long rows = block.OwnedRows;
        for (int done = 0; done < columns * each; done += Panel.Wide)
        {
            Panel panel = block.Panels[(firstLane + done) / Panel.Wide];
            int lanes = Math.Min(panel.Width, columns * each - done);
            int part = each - 1;
            double* first = storage + done * rows;
            for (int row = 0; row < rows; row++)
            {
                double* values = panel.Row(row);
                for (int lane = 0; lane < lanes; lane++)
                {
                    double* entry = first + (lane & ~part) * rows + (long)row * each + (lane & part);
                    if (toColumns)
                        *entry = values[lane];
                    else
                        values[lane] = *entry;
                }
            }
        }
    }
}
