using Stekloff.Problems;
using Stekloff.Solvers;

namespace Stekloff.Methods.Parts;

/// <summary>The sizes of a case's meshes, as far as they are known before it runs.</summary>
/// <param name="Order">Of the lattice that holds the nodes.</param>
/// <param name="OwnIteration">See <see cref="ProblemType.Iteration"/>.</param>
internal sealed record Sizes(
    MemoryModel Model,
    MethodSettings Settings,
    double CoarseCells,
    int Order,
    IShiftedIteration? OwnIteration
)
{
    /// <summary>Vectors of conjugate gradients and of GMRES, each with the V-cycle's work arrays.</summary>
    private const double DefiniteKrylovVectors = 4.5;
    private const double IndefiniteKrylovVectors = 10;

    public int Dimension => Model.Shape.Dimension;

    public SolverKind Solver { get; init; }

    /// <summary>Whether large eigenproblems can be solved with no factorisation of their own.</summary>
    public bool MayIterate { get; init; }

    public double FineCells => CoarseCells * Math.Pow(Settings.Ratio, Dimension);

    public double FineUnknowns => Model.Unknowns(FineCells, Order);

    /// <summary>The problem's own iteration, if it pays at this size.</summary>
    public IShiftedIteration? PayingIteration =>
        Solver switch
        {
            SolverKind.Factorisation => null,
            SolverKind.Multigrid => OwnIteration,
            _ => OwnIteration?.Pays(Dimension, FineUnknowns, Settings.Ratio) == true ? OwnIteration : null,
        };

    /// <summary>For an eigenproblem on a mesh with this many cells, by the leanest solver that may be used.</summary>
    public double EigensolveBytes(double cells, int order) =>
        MayIterate
            ? Math.Min(Model.FactorisedBytes(cells, order), Model.IteratedBytes(cells, order))
            : Model.FactorisedBytes(cells, order);

    /// <summary>For a coarse eigenproblem, and source problems on a mesh with this many cells.</summary>
    public double MultigridBytes(double cells, bool isDefinite) =>
        Solver == SolverKind.Factorisation
            ? Model.FactorisedBytes(cells, Order)
            : Model.FactorisedBytes(CoarseCells, Order)
                + Model.MultigridBytes(cells, Order, isDefinite ? DefiniteKrylovVectors : IndefiniteKrylovVectors);
}
