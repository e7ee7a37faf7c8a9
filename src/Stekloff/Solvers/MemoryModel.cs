using Stekloff.Algebra;
using Stekloff.Fem.Reference;

namespace Stekloff.Solvers;

/// <summary>
/// The memory that each way of solving takes, over all ranks, from a count of cells. The rates come from the
/// benchmarks.
/// </summary>
/// <param name="Wanted">How many eigenvalues.</param>
/// <param name="Reach">The position of the last, plus one.</param>
/// <param name="KeepsTraces">Whether most modes are kept as their boundary values alone.</param>
internal sealed record MemoryModel(SystemShape Shape, bool IsComplex, int Wanted, int Reach, bool KeepsTraces)
{
    /// <summary>Factor entries: this times n log₂ n in the plane.</summary>
    private const double PlaneFill = 3.2;

    /// <summary>Factor entries: this times n^(4/3) in a solid.</summary>
    private const double SolidFill = 18;

    /// <summary>What a search holds however few eigenvalues are wanted.</summary>
    private const int SearchVectors = 90;

    /// <summary>Past this many, a further mode costs only the copies of its function that are kept.</summary>
    private const int ModesInASlice = 32;
    private const double VectorsPerFunction = 4;
    private const double VectorsPerTrace = 0.2;

    /// <summary>A, A − σB and the factorisation's own copy, and the bytes of their indices for each entry.</summary>
    private const int MatrixCopies = 3;
    private const int IndexBytes = 20;

    /// <summary>For each entry of the finest matrix, all levels' single-precision values and indices.</summary>
    private const int MultigridBytesPerEntry = 11;
    private const int MeshBytesPerCell = 50;

    /// <summary>
    /// An iteration's blocks: its search space twice over, and those of a step. Each has some spare columns.
    /// </summary>
    private const int IterationBlocks = 16;
    private const int NeighboursFollowed = 2;

    /// <summary>On edge elements, the modes amid the absorbing ones that converge alongside them.</summary>
    public const int CompanionsFollowed = 16;

    /// <summary>The cell matrices of all its levels, and the tables of their meshes and spaces.</summary>
    private const int SmootherBytesPerEntry = 6;
    private const int IterationBytesPerCell = 600;

    /// <summary>What the iterated search on edges of the lowest order holds for each cell.</summary>
    private const int EdgeSearchBytesPerCell = 6_000;

    /// <summary>Aggregates have an eighth of the unknowns, but more couplings.</summary>
    private const int AggregatedOverLinear = 4;

    /// <summary>A vertex of a regular mesh and its neighbours.</summary>
    private const int LinearStencilInPlane = 7;
    private const int LinearStencilInSolid = 15;

    /// <summary>What is left of the cell matrices' entries once those of shared nodes are added up.</summary>
    private const double DistinctEntries = 0.75;

    private int Dimension => Shape.Dimension;

    private double ScalarBytes => (IsComplex ? 2 : 1) * sizeof(double);

    public double Unknowns(double cells, int order) =>
        Shape.UnknownsPerNode
        * Math.Pow(order * Math.Pow(cells / Shape.CellsPerVertex, 1.0 / Dimension) + 1, Dimension);

    public double EntriesPerCell(int order) => Math.Pow(Lattice.Of(Dimension, order).Count * Shape.Components, 2);

    /// <summary>Of an assembled matrix.</summary>
    public double Entries(double cells, int order)
    {
        if (order == 1 && Shape.Components == 1)
            return Unknowns(cells, order) * (Dimension == 2 ? LinearStencilInPlane : LinearStencilInSolid);
        return DistinctEntries * cells * EntriesPerCell(order);
    }

    /// <summary>For an eigensolve that factorises.</summary>
    public double FactorisedBytes(double cells, int order)
    {
        double n = Unknowns(cells, order);
        double fill =
            Dimension == 2
                ? PlaneFill * Shape.FieldComponents * n * Math.Log2(n + 1)
                : SolidFill * Math.Pow(Shape.FieldComponents, 2.0 / 3) * n * Math.Cbrt(n);
        double vectors =
            SearchVectors
            + Shape.VectorsPerMode * Math.Min(Reach, ModesInASlice)
            + (KeepsTraces ? VectorsPerTrace : VectorsPerFunction) * Reach;
        return ScalarBytes * (fill + n * vectors) + Entries(cells, order) * (MatrixCopies * ScalarBytes + IndexBytes);
    }

    /// <summary>For an eigensolve that iterates, and searches the spectrum on the smallest subspace.</summary>
    public double IteratedBytes(double cells, int order)
    {
        bool hasCompanions = Shape.HasEdges && IsComplex;
        double columns = Math.Max(NeighboursFollowed + 2 * Reach, hasCompanions ? Reach + CompanionsFollowed : 0);

        // An edge element's cells also keep a dense solver each.
        double bytesPerEntry = SmootherBytesPerEntry + (Shape.HasEdges ? ScalarBytes : 0);
        return SearchBytes(cells)
            + Unknowns(cells, order) * ScalarBytes * columns * IterationBlocks
            + cells * (bytesPerEntry * EntriesPerCell(order) + IterationBytesPerCell);
    }

    /// <summary>For source problems solved by multigrid.</summary>
    public double MultigridBytes(double cells, int order, double krylovVectors) =>
        VectorBytes(cells, order, krylovVectors)
        + MultigridBytesPerEntry * Entries(cells, order)
        + MeshBytesPerCell * cells;

    /// <summary>Two copies of the wanted functions, and Krylov vectors of one narrow panel each.</summary>
    public double VectorBytes(double cells, int order, double krylovVectors)
    {
        double lanes = Math.Ceiling(Wanted * ScalarBytes / sizeof(double) / Panel.Narrow) * Panel.Narrow;
        return Unknowns(cells, order) * sizeof(double) * (2 * lanes + krylovVectors * Panel.Narrow);
    }

    /// <summary>A search on edges iterates only inside walls, where the lowest order is the first.</summary>
    private double SearchBytes(double cells) =>
        Shape switch
        {
            { HasEdges: false } => FactorisedBytes(cells / AggregatedOverLinear, order: 1),
            { ExtraOrder: 0 } => EdgeSearchBytesPerCell * cells,
            _ => FactorisedBytes(cells, 1 + Shape.ExtraOrder),
        };
}
