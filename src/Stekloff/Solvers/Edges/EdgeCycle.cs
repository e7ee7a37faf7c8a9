using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers.Edges;

/// <summary>
/// Solves roughly with A − σB on edge elements, in time and memory proportional to the unknowns. Each level hands a
/// smaller system to the next, until one is small enough to factorise: from the whole space to the cells' edges, from
/// there to the lowest order, and from there to scalars on the vertices. Every method is collective.
/// </summary>
/// <param name="thinCells">From <see cref="ThinCells.Find"/>.</param>
internal sealed class EdgeCycle(Job job, EdgeSpace space, Operators forms, int[] thinCells) : IPreconditioner
{
    /// <summary>Up to this order, cells have too few unknowns of their own for solving them apart to pay.</summary>
    public const int HighestAssembled = 2;

    /// <summary>
    /// Unknowns whose factorisation costs less than the steps that it saves, and those that are factorised even where
    /// the user asks for multigrid.
    /// </summary>
    private const int Few = 30_000;
    private const int Fewest = 300;

    /// <summary>
    /// Products in one smoothing. A hierarchical basis needs many more than Whitney's, and these were the quickest.
    /// </summary>
    private const int Smoothing = 10;
    private const int LowestSmoothing = 2;

    /// <summary>On the diagonal of the gradients' matrix, for which a constant is otherwise a null vector.</summary>
    private const double Stiffening = 1e-8;

    /// <summary>The constraints for one shift serve for waves up to this many times as short.</summary>
    private const double MostDrift = 1.5;

    /// <summary>The lowest order holds no more than half a wave in a cell. Past that, it would mislead.</summary>
    private const double MostRadians = Math.PI;

    private readonly double _widest = space.Mesh.WidestCell();
    private CellSlots? _slots;
    private SharedFaces? _faces;
    private ISmoother? _cycle;
    private bool _isSingular;

    /// <summary>The most that a field near the shift turns through across a cell.</summary>
    private double _radians;

    /// <summary>Every cell is solved again, and the small systems are factorised again.</summary>
    public bool IsDearToMove => true;

    public bool TryMoveTo(Complex shift)
    {
        using Phase phase = job.Begin("assemble", space.Unknowns);
        _cycle?.Dispose();
        _isSingular = false;
        double inside = Math.Max(forms.Wavenumber, forms.B.HasVolumeTerms ? Math.Sqrt(shift.Magnitude) : 0);
        _radians = inside * _widest;
        Form form = forms.Shifted(shift);
        if (space.Edges.Order <= HighestAssembled)
        {
            _cycle = Correction(SparseSystem.Of(space, form), isLowest: space.Edges.Order == 1);
            return !_isSingular;
        }

        _slots ??= new CellSlots(space);
        double wavenumber = forms.B.HasVolumeTerms ? inside : Math.Max(inside, shift.Magnitude);
        if (_faces is null || wavenumber > MostDrift * _faces.Wavenumber)
        {
            _faces?.Dispose();
            _faces = new SharedFaces(space, _slots, forms.Definite, wavenumber);
        }

        _cycle = new CellBddc(space, _slots, _faces, form, coarse => Correction(coarse, isLowest: false));
        return !_isSingular;
    }

    public Block Apply(Block rightSides) => _cycle!.Apply(rightSides);

    public void Dispose()
    {
        _cycle?.Dispose();
        _faces?.Dispose();
    }

    private bool IsSmall(SparseSystem system) => system.Space.Unknowns < (job.Solvers.Insists ? Fewest : Few);

    private ISmoother Correction(SparseSystem system, bool isLowest)
    {
        if (IsSmall(system) || _radians > MostRadians)
            return Exact(system);

        var subspaces = new EdgeSubspaces(space, system.Space);
        Transfer thin = subspaces.Around(thinCells);
        if (thin.Coarse.Unknowns > ThinCells.MostShare * system.Space.Unknowns)
            return Exact(system);

        ISmoother[] ExactOn(Transfer part) =>
            part.Coarse.Unknowns == 0 ? [] : [new SubspaceCorrection(Exact(system.On(part)), part)];
        ISmoother[] surface = ExactOn(subspaces.Surface());
        Transfer? gradients = isLowest ? null : subspaces.Gradients(space.Linear());
        var smoother = new SignedSmoother(system, subspaces.IsField, gradients, isLowest ? LowestSmoothing : Smoothing);
        ISmoother[] below = isLowest ? OnVertices(system, subspaces) : [OnLowestOrder(system, subspaces.Lowest())];
        return new CorrectionChain(system, [.. surface, smoother, .. below, smoother, .. ExactOn(thin), .. surface]);
    }

    private SubspaceCorrection OnLowestOrder(SparseSystem system, Transfer lowest) =>
        new(Correction(system.On(lowest), isLowest: true), lowest);

    /// <summary>
    /// Hiptmair and Xu's auxiliary spaces. What smoothing leaves of a field is a gradient plus a vector of scalars, and
    /// each of those needs only a Laplace solve.
    /// </summary>
    private ISmoother[] OnVertices(SparseSystem system, EdgeSubspaces subspaces)
    {
        Space linear = space.Linear();
        if (linear.Unknowns == 0)
            return [];

        Transfer gradients = subspaces.Gradients(linear);
        SparseSystem laplace = system.On(gradients);
        foreach (int diagonal in laplace.Matrix.Offsets.AsSpan(..^1))
            laplace.Matrix.Real[diagonal] *= 1 + Stiffening;
        var ofGradients = new SubspaceCorrection(Scalar(laplace), gradients);
        var smooth = SparseSystem.Of(linear, Form.Stiffness.Plus(forms.Definite.Where(term => !term.IsLeading)));
        Transfer[] components = Arrays.Of(space.Edges.Dimension, axis => subspaces.Component(linear, axis));
        return [ofGradients, new SubspaceCorrection(Scalar(smooth), components), ofGradients];
    }

    private ISmoother Scalar(SparseSystem system) => IsSmall(system) ? Exact(system) : system.AlgebraicCycle(job);

    private ISmoother Exact(SparseSystem system)
    {
        if (system.Space.Unknowns == 0)
            return new CorrectionChain(system, []);

        Factorisation? factor = system.Factorise(job);
        _isSingular |= factor is null;
        return factor is null ? new CorrectionChain(system, []) : new SolverCorrection(factor);
    }
}
