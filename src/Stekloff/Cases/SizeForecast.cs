using Stekloff.Fem.Elements;
using Stekloff.Fem.Reference;
using Stekloff.Methods;
using Stekloff.Methods.Parts;

namespace Stekloff.Cases;

/// <summary>
/// The unknowns and memory that a case will need, from its cell count alone. The rates come from the benchmarks.
/// </summary>
internal sealed class SizeForecast
{
    private const double BytesPerRank = 90e6;

    private readonly CaseDefinition _case;
    private readonly int _dimension;
    private readonly int _ranks;
    private readonly double _scalar;
    private readonly double _baseBytes;
    private readonly double _available;

    /// <summary>Collective.</summary>
    public SizeForecast(Comm comm, CaseDefinition definition, int dimension, double inputCells, bool isComplex)
    {
        _case = definition;
        _dimension = dimension;
        _ranks = comm.Size;
        _scalar = isComplex ? 16 : 8;
        _available = comm.Size * comm.Min(MachineMemory.Available() / comm.Machine.Ranks);
        _baseBytes = comm.Size * (BytesPerRank + 60 * dimension * inputCells);
        MethodSettings method = definition.Method;
        double coarse = inputCells * Math.Pow(2, dimension * definition.Mesh.Refinements!.Value);
        Cells = coarse * Math.Pow(method.Ratio, dimension);

        // A default region is a quarter of the box; a listed one could be any part of it.
        double local =
            Cells * Math.Pow(2, dimension * ((method.LocalRefinements ?? 0) - 1)) * (method.Regions is null ? 1 : 0.05);
        Bytes =
            _baseBytes
            + (
                FactorisesFineLevel
                    ? Factorised(Cells, Order)
                    : Factorised(coarse, Order) + Iterated(Math.Max(Cells, local))
            );
    }

    /// <summary>Of the finest mesh that is known in advance.</summary>
    public double Cells { get; }

    public double Unknowns => UnknownsOf(Cells, Order);

    /// <summary>Over all ranks.</summary>
    public double Bytes { get; }

    /// <summary>The job's memory, over all ranks.</summary>
    public double Available => _available;

    /// <summary>Whether the case would fit on each of this many equal groups of the ranks at once.</summary>
    public bool FitsInGroups(int groups) => _baseBytes + groups * (Bytes - _baseBytes) < 0.7 * _available;

    /// <summary>
    /// Whether two-scale solves by multigrid. That needs nested spaces and levels not too far apart, and pays
    /// only on a large mesh.
    /// </summary>
    public bool IteratesFlows =>
        _case is { Method.Name: "two-scale", Element.Family: MixedElement.TaylorHood }
        && Unknowns > (_dimension == 2 ? 30_000 : 10_000)
        && MethodRun.PrimeFactors(_case.Method.Ratio)[0] <= 7;

    private bool FactorisesFineLevel =>
        _case.Method.Name is "direct" or "two-scale" or "adaptive" or "auto" && !IteratesFlows;

    private bool IsMixed => _case.Problem.IsMixed;

    private int Order => (_case.Element.Order ?? 1) + (IsMixed && _case.Element.Family != "mini" ? 1 : 0);

    /// <summary>Unknowns for each node of the highest order.</summary>
    private double Components =>
        !IsMixed ? 1
        : _case.Element.Family == "mini" ? 4 * _dimension * _dimension - 4.5 * _dimension
        : _dimension + 0.3;

    /// <summary>The most unknowns of an order whose factorisation leaves some of the memory free.</summary>
    public double MostFactorised(int order)
    {
        double cells = 16;
        while (_baseBytes + Factorised(1.05 * cells, order) < 0.8 * _available && FitsLocalIndices(1.05 * cells, order))
            cells *= 1.05;
        return UnknownsOf(cells, order);
    }

    /// <summary>The memory that factorising this many unknowns of an order takes, over all ranks.</summary>
    public double FactorisedBytes(double unknowns, int order) =>
        _baseBytes + Factorised(unknowns / Math.Pow(order, _dimension) * (_dimension == 2 ? 2 : 6), order);

    /// <summary>Refuses a case that cannot fit.</summary>
    public void Enforce()
    {
        string size = $"about {Unknowns:G3} unknowns";
        string fewer = "Lower mesh.cells, the refinements or element.order";
        if (Bytes > _available)
        {
            string method = FactorisesFineLevel && !IsMixed ? ", use multigrid-correction from a coarser mesh," : "";
            throw _case.Error(
                $"{size} would need about {Bytes / 1e9:G3} GB of memory, but the job has "
                    + $"{_available / 1e9:G3} GB. {fewer}{method} or use more machines."
            );
        }
        if (!FitsLocalIndices(Cells, Order))
            throw _case.Error(
                $"{size} are too many for {_ranks} rank(s), whose local indices have 32 bits. "
                    + $"{fewer}, or use more ranks."
            );
    }

    /// <summary>Refuses a case whose vectors, of up to four numbers for each unknown, PETSc could not index.</summary>
    public void Enforce(Petsc petsc)
    {
        if (!petsc.HasWideIndices && 4.2 * Unknowns / petsc.DoublesPerScalar > int.MaxValue)
            throw _case.Error(
                $"about {Unknowns:G3} unknowns are too many for this PETSc. "
                    + $"Use one configured with --with-64-bit-indices, and {NativeFiles.Rebuild}."
            );
    }

    private bool FitsLocalIndices(double cells, int order) =>
        cells / _ranks * EntriesPerCell(order) <= Limits.MatrixEntriesPerRank;

    private double EntriesPerCell(int order) =>
        Math.Pow(Lattice.Of(_dimension, order).Count * (IsMixed ? _dimension + 1 : 1), 2);

    private double UnknownsOf(double cells, int order) =>
        Components * Math.Pow(order * Math.Pow(cells / (_dimension == 2 ? 2 : 6), 1.0 / _dimension) + 1, _dimension);

    private double Entries(double cells, int order) =>
        order == 1 && !IsMixed
            ? UnknownsOf(cells, order) * (_dimension == 2 ? 7 : 15)
            : 0.75 * cells * EntriesPerCell(order);

    private double Factorised(double cells, int order)
    {
        double n = UnknownsOf(cells, order);
        double coupling = IsMixed ? _dimension : 1;
        double fill =
            _dimension == 2
                ? 3.2 * coupling * n * Math.Log2(n + 1)
                : 18 * Math.Pow(coupling, 2.0 / 3) * Math.Pow(n, 4.0 / 3);
        int modes = (_case.Eigenvalues.Count + _case.Eigenvalues.First)!.Value;

        // Past a slice or two, each further mode costs only the copies of its function that are kept.
        bool keepsTraces =
            _case.Method.Name == "auto"
            && modes > ManyModes.Fewest
            && !IsMixed
            && _case.Output is { Fields: not true, Derivatives: not true };
        double vectors = 90 + (IsMixed ? 40 : 12) * Math.Min(modes, ManyModes.Fewest) + (keepsTraces ? 0.2 : 4) * modes;
        return _scalar * (fill + n * vectors) + Entries(cells, order) * (3 * _scalar + 20);
    }

    private double Iterated(double cells)
    {
        double lanes = Math.Ceiling(_case.Eigenvalues.Count!.Value * _scalar / 32) * 4;
        if (IsMixed)
            return UnknownsOf(cells, Order) * 8 * (2 * lanes + 16 * 4) + 3 * Entries(cells, Order);
        double krylovVectors = _case.Method.Name is "two-grid-definite" or "multigrid-correction" ? 4.5 : 10;
        return UnknownsOf(cells, Order) * 8 * (2 * lanes + krylovVectors * 4) + 11 * Entries(cells, Order) + 50 * cells;
    }
}
