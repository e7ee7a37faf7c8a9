using System.Runtime.CompilerServices;
using Stekloff.Distribution;
using Stekloff.Fem.Forms;

namespace Stekloff.Algebra;

/// <summary>
/// Eliminates each cell's interior nodes from a symmetric form, for loads that act only on the boundary. At order 7 in 2D,
/// that leaves two fifths of the unknowns and a third of the entries.
/// </summary>
internal sealed unsafe class Condensation : ILocalMatrixSink, IDisposable
{
    /// <summary>Relative to its diagonal entry. A smaller pivot means that a cell is near a resonance of its own.</summary>
    private const double LeastPivot = 1e-4;

    private readonly Space _whole;
    private readonly PetscAssembly _assembly;
    private readonly int _size;
    private readonly int _kept;
    private readonly int _parts;

    /// <summary>Rows are padded, so that a vector may run past the diagonal.</summary>
    private readonly int _stride;
    private readonly double[] _work;
    private readonly double[] _complement;

    /// <summary>By cell, interior node and real or imaginary part: its value as a combination of the nodes before it.</summary>
    private readonly NativeBuffer _weights;
    private int _cells;
    private bool _isStable = true;

    private Condensation(Space whole, Form form)
    {
        (_whole, Skeleton, _size, _parts) = (whole, Skeleton.Of(whole), whole.CellSize, form.IsComplex ? 2 : 1);
        (_kept, _stride) = (_size - Skeleton.InteriorNodes(whole.Element), _size + Vector<double>.Count);
        (_work, _complement) = (new double[2 * _size * _stride], new double[_parts * _kept * _kept]);
        _weights = new NativeBuffer((long)whole.Mesh.Local.CellCount * (_size - _kept) * _parts * _size * sizeof(double));
        _assembly = new PetscAssembly(Skeleton, form);
    }

    public Skeleton Skeleton { get; }

    /// <summary>Of the form on the skeleton.</summary>
    public Factorisation? Factor { get; private set; }

    /// <summary>Null where it would not pay, or would not be stable. Collective.</summary>
    public static Condensation? Of(Job job, Space space, Form form)
    {
        if (space is MixedSpace || 8 * Skeleton.InteriorNodes(space.Element) < space.CellSize)
            return null;
        using Phase phase = job.Begin("assemble", space.Unknowns);
        var condensation = new Condensation(space, form);
        condensation.Skeleton.Integrate(form, condensation);
        if (!space.Comm.Any(!condensation._isStable))
            condensation.Factor = condensation._assembly.Factorise(job);
        if (condensation.Factor is not null)
            return condensation;
        condensation.Dispose();
        return null;
    }

    public void Add(int size, ReadOnlySpan<int> nodes, ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary)
    {
        if (size != _size)
        {
            _assembly.Add(size, nodes, real, imaginary);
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
            _assembly.Add(_kept, nodes.Slice(first, _kept), _complement.AsSpan(0, _kept * _kept), _complement.AsSpan(_kept * _kept));
        }
    }

    /// <summary>Solutions on the skeleton, completed to the whole space.</summary>
    public Block Extend(Block solutions)
    {
        var functions = new Block(_whole, solutions.Columns, solutions.IsComplex);
        double[] re = new double[_size],
            im = new double[_size];
        for (int cell = 0; cell < _cells; cell++)
        {
            for (int column = 0; column < solutions.Columns; column++)
            {
                for (int k = 0; k < _size; k++)
                {
                    Complex value = k < _kept ? solutions[Skeleton.CellNodes[cell * _size + k], column] : Interior(cell, k, re, im);
                    (re[k], im[k], functions[_whole.CellNodes[cell * _size + k], column]) = (value.Real, value.Imaginary, value);
                }
            }
        }
        return functions;
    }

    public void Dispose()
    {
        Factor?.Dispose();
        _weights.Dispose();
    }

    private double* WeightsOf(int cell, int node) =>
        (double*)_weights.Pointer + ((long)cell * (_size - _kept) + node - _kept) * _parts * _size;

    private Complex Interior(int cell, int node, double[] re, double[] im)
    {
        ReadOnlySpan<double> real = new(WeightsOf(cell, node), node),
            imaginary = new(WeightsOf(cell, node) + _size, (_parts - 1) * node);
        return new Complex(Spans.Dot(real, re) - Spans.Dot(imaginary, im), Spans.Dot(real, im) + Spans.Dot(imaginary, re));
    }

    /// <summary>Gaussian elimination of the lower triangle from the last node back, which needs no pivoting in a small cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double* real, double* imaginary, double* re, double* im)
    {
        (int size, int stride, int kept) = (_size, _stride, _kept);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
                (re[i * stride + j], im[i * stride + j]) = (real[i * size + j], imaginary is null ? 0 : imaginary[i * size + j]);
        }
        for (int k = size - 1; k >= kept; k--)
        {
            double* rowRe = re + k * stride,
                rowIm = im + k * stride,
                weights = WeightsOf(_cells, k);
            _isStable &= rowRe[k] > LeastPivot * Math.Abs(real[k * size + k]);
            double scale = -1 / (rowRe[k] * rowRe[k] + rowIm[k] * rowIm[k]);
            for (int i = 0; i < k; i++)
            {
                double a = scale * (rowRe[i] * rowRe[k] + rowIm[i] * rowIm[k]),
                    b = scale * (rowIm[i] * rowRe[k] - rowRe[i] * rowIm[k]);
                weights[i] = a;
                if (imaginary is not null)
                    weights[size + i] = b;
                for (int j = 0, at = i * stride; j <= i; j += Vector<double>.Count, at += Vector<double>.Count)
                {
                    Vector<double> x = Vector.Load(rowRe + j),
                        y = Vector.Load(rowIm + j);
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
                    _complement[(part * kept + i) * kept + j] = _complement[(part * kept + j) * kept + i] = (part == 0 ? re : im)[
                        i * stride + j
                    ];
            }
        }
    }
}
