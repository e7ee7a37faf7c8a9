using System.Runtime.CompilerServices;
using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Spaces;

namespace Stekloff.Solvers;

/// <summary>
/// Eliminates each cell's interior nodes from a symmetric form, for right-hand sides that act only on the boundary. At
/// order 7 in 2D, that leaves two fifths of the unknowns and a third of the entries.
/// </summary>
internal sealed unsafe class Condensation : ILocalMatrixSink, IReduction
{
    /// <summary>
    /// Relative to its diagonal entry. A smaller pivot means that a cell is near a resonance of its own.
    /// </summary>
    private const double LeastPivot = 1e-4;

    /// <summary>Absorption keeps the pivots away from zero too, however large the cell.</summary>
    private const double LeastAbsorbingPivot = 0.01;

    /// <summary>With less of a cell's nodes inside it, eliminating them costs more than it saves.</summary>
    private const double LeastInteriorShare = 0.125;

    private readonly Space _whole;
    private readonly int _size;
    private readonly int _kept;
    private readonly int _parts;

    /// <summary>Rows are padded, so that a vector may run past the diagonal.</summary>
    private readonly int _stride;
    private readonly double[] _work;
    private readonly double[] _complement;

    /// <summary>
    /// By cell, interior node and real or imaginary part: its value as a combination of the nodes before it.
    /// </summary>
    private readonly NativeBuffer _weights;
    private PetscAssembly? _assembly;
    private int _cells;
    private bool _isStable = true;

    private Condensation(Space whole, Form form)
    {
        _whole = whole;
        Skeleton = Skeleton.Of(whole);
        _size = whole.CellSize;
        _parts = form.IsComplex ? 2 : 1;
        _kept = _size - whole.InteriorNodes;
        _stride = _size + Vector<double>.Count;
        _work = new double[2 * _size * _stride];
        _complement = new double[_parts * _kept * _kept];
        _weights = new NativeBuffer(
            (long)whole.Mesh.Local.CellCount * (_size - _kept) * _parts * _size * sizeof(double)
        );
        _assembly = new PetscAssembly(Skeleton, form);
    }

    public Skeleton Skeleton { get; }

    public PetscMatrix? Matrix { get; private set; }

    /// <summary>
    /// Null where it would not pay, or would not be stable. A real form's pivots are positive, so the matrix has its
    /// inertia. Collective.
    /// </summary>
    public static Condensation? Of(Petsc petsc, Space space, Form form)
    {
        if (space.InteriorNodes < LeastInteriorShare * space.CellSize)
            return null;
        var condensation = new Condensation(space, form);
        condensation.Skeleton.Integrate(form, condensation);
        if (space.Comm.Any(!condensation._isStable))
        {
            condensation.Dispose();
            return null;
        }
        condensation.Matrix = condensation._assembly!.ToMatrix(petsc);
        condensation._assembly = null;
        return condensation;
    }

    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        if (size != _size)
        {
            _assembly!.Add(size, nodes, real, imaginary);
            return;
        }
        for (int first = 0; first < nodes.Length; first += size, _cells++)
        {
            fixed (
                double* re = real[(first * size)..],
                    im = imaginary.IsEmpty ? [] : imaginary[(first * size)..],
                    work = _work
            )
                Eliminate(re, im, work, work + size * _stride);
            _assembly!.Add(
                _kept,
                nodes.Slice(first, _kept),
                _complement.AsSpan(0, _kept * _kept),
                _complement.AsSpan(_kept * _kept)
            );
        }
    }

    public Block Extend(Block solutions)
    {
        var functions = new Block(_whole, solutions.Columns, solutions.IsComplex);
        for (int cell = 0; cell < _cells; cell++)
        {
            for (int p = 0; p < functions.Panels.Length; p++)
            {
                if (functions.Panels[p].Width == Panel.Wide)
                    Extend<Doubles8>(cell, solutions.Panels[p], functions.Panels[p]);
                else
                    Extend<Doubles4>(cell, solutions.Panels[p], functions.Panels[p]);
            }
        }
        return functions;
    }

    public void Dispose() => _weights.Dispose();

    private double* WeightsOf(int cell, int node) =>
        (double*)_weights.Pointer + ((long)cell * (_size - _kept) + node - _kept) * _parts * _size;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend<TLanes>(int cell, Panel solutions, Panel functions)
        where TLanes : struct, IDoubleLanes<TLanes>
    {
        double* values = stackalloc double[_size * TLanes.Width];
        for (int node = 0; node < _size; node++)
        {
            TLanes value;
            if (node < _kept)
                value = TLanes.Load(solutions.Row(Skeleton.CellNodes[cell * _size + node]));
            else if (_parts == 1)
                value = Lanes.Combination<TLanes>(WeightsOf(cell, node), values, node);
            else
                value =
                    Lanes.Combination<TLanes>(WeightsOf(cell, node), values, node)
                    + Lanes.Combination<TLanes>(WeightsOf(cell, node) + _size, values, node).TimesI();
            value.Store(values + node * TLanes.Width);
            value.Store(functions.Row(_whole.CellNodes[cell * _size + node]));
        }
    }

    /// <summary>
    /// Gaussian elimination of the lower triangle from the last node back, which needs no pivoting in a small cell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double* real, double* imaginary, double* re, double* im)
    {
        int size = _size;
        int stride = _stride;
        int kept = _kept;
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                re[i * stride + j] = real[i * size + j];
                im[i * stride + j] = imaginary is null ? 0 : imaginary[i * size + j];
            }
        }
        for (int k = size - 1; k >= kept; k--)
        {
            double* rowRe = re + k * stride;
            double* rowIm = im + k * stride;
            double* weights = WeightsOf(_cells, k);
            double diagonal = Math.Abs(real[k * size + k]);
            _isStable &= rowRe[k] > LeastPivot * diagonal || Math.Abs(rowIm[k]) > LeastAbsorbingPivot * diagonal;
            double scale = -1 / (rowRe[k] * rowRe[k] + rowIm[k] * rowIm[k]);
            for (int i = 0; i < k; i++)
            {
                double a = scale * (rowRe[i] * rowRe[k] + rowIm[i] * rowIm[k]);
                double b = scale * (rowIm[i] * rowRe[k] - rowRe[i] * rowIm[k]);
                weights[i] = a;
                if (imaginary is not null)
                    weights[size + i] = b;
                for (int j = 0; j <= i && imaginary is null; j += Vector<double>.Count)
                    (Vector.Load(re + i * stride + j) + a * Vector.Load(rowRe + j)).Store(re + i * stride + j);
                for (
                    int j = 0, at = i * stride;
                    j <= i && imaginary is not null;
                    j += Vector<double>.Count, at += Vector<double>.Count
                )
                {
                    Vector<double> x = Vector.Load(rowRe + j);
                    Vector<double> y = Vector.Load(rowIm + j);
                    (Vector.Load(re + at) + (a * x - b * y)).Store(re + at);
                    (Vector.Load(im + at) + (a * y + b * x)).Store(im + at);
                }
            }
        }
        for (int part = 0; part < _parts; part++)
        {
            for (int i = 0; i < kept; i++)
            {
                for (int j = 0; j <= i; j++)
                    _complement[(part * kept + i) * kept + j] = _complement[(part * kept + j) * kept + i] = (
                        part == 0 ? re : im
                    )[i * stride + j];
            }
        }
    }
}
