using Stekloff.Algebra;
using Stekloff.Spaces;

namespace Stekloff.Eigen;

/// <summary>
/// Block Arnoldi on traces, in the inner product of B. Blocks reveal the copies of a multiple eigenvalue and let one
/// pass over the factors serve many solves; SLEPc has no block method for shift-and-invert. Once the basis spans the
/// whole boundary, the projected matrix is the dense boundary pencil. Collective throughout.
/// </summary>
internal sealed class Arnoldi : IDisposable
{
    /// <summary>A remainder this small, relative to its vector, is rounding.</summary>
    private const double Rounding = 1e-15;

    /// <summary>A pass that shortens no direction below this squared length has left them orthogonal.</summary>
    private const double SafeLength = 0.25;

    private const int MostPasses = 4;

    /// <summary>
    /// Between looks at the Ritz pairs. Less would spend the time on those looks, and more on needless solves.
    /// </summary>
    private const double Growth = 0.25;

    private readonly Trace _trace;
    private readonly Func<Block, Block> _apply;
    private readonly bool _isHermitian;
    private readonly IReadOnlyList<LockedSpace> _locked;
    private readonly int _width;
    private readonly long _dimension;
    private readonly List<Block> _basis = [];
    private readonly List<Block> _rightSides = [];

    /// <summary>The coordinates of the start, then those of the operator's image of each block.</summary>
    private readonly List<Dense> _coordinates = [];

    /// <param name="apply">The operator, from B times its argument.</param>
    /// <param name="start">Its columns set the width of the blocks.</param>
    public Arnoldi(
        Trace trace,
        Func<Block, Block> apply,
        bool isHermitian,
        Block start,
        IReadOnlyList<LockedSpace> locked
    )
    {
        _trace = trace;
        _apply = apply;
        _isHermitian = isHermitian;
        _locked = locked;
        _width = start.Columns;
        _dimension = trace.Nodes - locked.Sum(space => space.Traces.Columns);
        Append(start);
    }

    public Arnoldi(Resolvent resolvent, Block start, IReadOnlyList<LockedSpace> locked)
        : this(resolvent.Trace, resolvent.Apply, !resolvent.Pencil.IsComplex, start, locked) { }

    /// <summary>The number of vectors that the operator has been applied to.</summary>
    public int Size { get; private set; }

    public int Steps => _basis.Count - 1;

    /// <summary>Whether the basis spans all that is not locked, which makes every Ritz pair exact.</summary>
    public bool IsExhausted => _basis[^1].Columns == 0;

    /// <summary>Adds to the basis in proportion to its size, and at least one block.</summary>
    public RitzPairs Grow() => GrowTo(Size + Math.Max(1, (int)(Growth * Size)));

    public RitzPairs GrowTo(long size)
    {
        while (Size < size && !IsExhausted)
        {
            Size += _basis[^1].Columns;
            using Block images = _apply(_rightSides[^1]);
            Append(images);
        }
        var projection = new Dense(Size + _basis[^1].Columns, Size);
        for (int k = 1, first = 0; k < _coordinates.Count; first += _coordinates[k++].Columns)
            projection.Paste(_coordinates[k], 0, first);
        var start = new Dense(projection.Rows, _width);
        start.Paste(_coordinates[0], 0, 0);
        return new RitzPairs(projection, start.RowRange(0, Size), _isHermitian);
    }

    /// <summary>Combinations of the first <see cref="Size"/> vectors of the basis.</summary>
    public Block Traces(Dense weights) => Combine(_basis, weights);

    /// <summary>B times those.</summary>
    public Block RightSides(Dense weights) => Combine(_rightSides, weights);

    /// <summary>The products of traces with the first <see cref="Size"/> vectors of the basis.</summary>
    public Dense Coordinates(Block traces)
    {
        var coordinates = new Dense(Size, traces.Columns);
        for (int k = 0, first = 0; first < Size; first += _rightSides[k++].Columns)
            coordinates.Paste(_rightSides[k].Dot(traces, conjugate: true), first, 0);
        return coordinates;
    }

    public void Dispose()
    {
        _basis.ForEach(block => block.Dispose());
        _rightSides.ForEach(block => block.Dispose());
    }

    private Block Combine(List<Block> blocks, Dense weights)
    {
        Block sum = blocks[0].Blank(weights.Columns);
        for (int k = 0, first = 0; first < Size; first += blocks[k++].Columns)
            sum.Add(blocks[k], weights.RowRange(first, blocks[k].Columns));
        return sum;
    }

    /// <summary>
    /// Adds what is new in some traces as an orthonormal block, filled up with noise if it is narrow.
    /// </summary>
    private void Append(Block traces)
    {
        int room = (int)Math.Min(_width, _dimension - Size);
        Block remainder = traces.Copy();
        Dense known = Orthogonalise(remainder);
        (Block block, Block rightSides) = Orthonormalise(room > 0 ? remainder.Copy() : remainder.Blank(0), known, room);
        for (int tries = 0; block.Columns < room && tries < MostPasses; tries++)
        {
            using Block noise = _trace.Noise(room - block.Columns);
            Block wider = Block.Join(block, noise);
            block.Dispose();
            rightSides.Dispose();
            (block, rightSides) = Orthonormalise(wider, Orthogonalise(wider), room);
        }

        var coordinates = new Dense(Size + block.Columns, traces.Columns);
        coordinates.Paste(known, 0, 0);
        using (remainder)
            coordinates.Paste(rightSides.Dot(remainder, conjugate: true), Size, 0);
        _coordinates.Add(coordinates);
        _basis.Add(block);
        _rightSides.Add(rightSides);
    }

    /// <summary>
    /// Removes from some traces what is locked or in the basis, and gives the coordinates of the latter.
    /// </summary>
    private Dense Orthogonalise(Block traces)
    {
        foreach (LockedSpace space in _locked)
            space.RemoveFrom(traces);
        Dense coordinates = Coordinates(traces);
        for (int k = 0, first = 0; first < Size; first += _basis[k++].Columns)
            traces.Add(_basis[k], -1 * coordinates.RowRange(first, _basis[k].Columns));
        return coordinates;
    }

    /// <summary>
    /// Takes over traces that have been orthogonalised once. Their tiny directions are lengthened rather than dropped,
    /// since the residuals of converged pairs lie there. Further passes then remove the rounding that this magnifies.
    /// </summary>
    private (Block Block, Block RightSides) Orthonormalise(Block block, Dense removed, int room)
    {
        for (int pass = 0; ; pass++)
        {
            using Block old = block;
            using Block oldRightSides = _trace.RightSides(old);
            Dense gram = old.Dot(oldRightSides, conjugate: true);
            if (!Array.TrueForAll(gram.Entries, Complex.IsFinite))
            {
                throw new UntrustedException(
                    "The matrices hold values that are not finite. Check the coefficients for poles and overflow."
                );
            }
            double[] scales = new double[gram.Rows];
            for (int j = 0; j < scales.Length; j++)
            {
                double length = Math.Sqrt(gram[j, j].Real);
                bool isRounding = !(length > Rounding * removed.ColumnNorm(j));
                double toUnitLength = isRounding ? 0 : 1 / length;
                scales[j] = pass == 0 ? toUnitLength : 1;
            }
            Dense scaled = Dense.Of(gram.Rows, gram.Rows, (i, j) => scales[i] * scales[j] * gram[i, j]);
            (double[] squares, Dense directions) = scaled.HermitianEigenpairs();

            double least = pass switch
            {
                0 => double.NegativeInfinity,
                < MostPasses - 1 => Rounding,
                _ => SafeLength,
            };
            int first = squares.Length - Math.Min(room, squares.Count(square => square > least));
            Dense weights = Dense.Of(gram.Rows, squares.Length - first, (i, j) =>
                scales[i] * directions[i, first + j] / Math.Sqrt(Math.Max(squares[first + j], Rounding))
            );
            block = old.Times(weights);
            if (block.Columns == 0 || (pass > 0 && squares[first] > SafeLength))
                return (block, oldRightSides.Times(weights));
            Orthogonalise(block);
        }
    }
}
