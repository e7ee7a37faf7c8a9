using Stekloff.Algebra;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Problems;

namespace Stekloff.Spectra;

/// <summary>A rough eigenvalue, with the residual of its Ritz vector relative to its distance from the shift.</summary>
internal sealed record Sighting(Complex Value, double Distance, double Residual, int Column);

/// <summary>
/// A rough map of the spectrum around a shift, by block Arnoldi on boundary values. Blocks reveal every copy of a
/// multiple eigenvalue. Most start vectors are responses to sources inside the body, so they also reveal far
/// eigenvalues whose functions fill the body, which a search from the shift would never reach. Collective throughout.
/// </summary>
internal sealed class Survey : IDisposable
{
    private const double TrustedResidual = 0.03;

    private readonly Problem _problem;
    private readonly Trace _trace;
    private readonly Factorisation _factor;
    private readonly int _width;

    /// <summary>The coordinates of the responses to the guesses.</summary>
    private readonly Dense _start = new(0, 0);
    private long[]? _keys;
    private readonly List<Block> _basis = [];
    private readonly List<Block> _loads = [];
    private Dense _projection = new(0, 0);
    private Dense _ritzVectors = new(0, 0);
    private int _seed;

    public Survey(Problem problem, Trace trace, Factorisation factor, Complex shift, int width)
    {
        (_problem, _trace, _factor, Shift, _width) = (problem, trace, factor, shift, width);
        using Block inside = WhiteNoise(new Form { Mass = 1 }, width - width / 4),
            onBoundary = WhiteNoise(problem.Mass, width / 4);
        using Block loads = Block.Join(inside, onBoundary),
            traces = Responses(loads);
        Append(traces);
    }

    /// <summary>Starts from guesses at some eigenfunctions, and so converges to those first.</summary>
    public Survey(Problem problem, Trace trace, Factorisation factor, Complex shift, Block guesses)
    {
        (_problem, _trace, _factor, Shift, _width) = (problem, trace, factor, shift, guesses.Columns);
        using Block loads = problem.Mass.Apply(guesses),
            traces = Responses(loads);
        Append(traces);
        _start = Coordinates(traces);
    }

    public Complex Shift { get; }

    /// <summary>The number of vectors that the operator has been applied to.</summary>
    public int Size => _projection.Columns;

    /// <summary>Whether the basis spans the whole boundary, which makes the survey exact.</summary>
    public bool IsComplete => _basis[^1].Columns == 0;

    /// <summary>Nearest first.</summary>
    public Sighting[] Sightings { get; private set; } = [];

    /// <summary>How many of the nearest sightings are accurate to a few per cent.</summary>
    public int Trusted { get; private set; }

    /// <summary>Enlarges the basis by about a quarter, and by at least two blocks the first time.</summary>
    public void Grow() => Grow(Math.Max(2 * _width, Size + Size / 4));

    /// <summary>Adds blocks until the basis has at least this size.</summary>
    public void Grow(int goal)
    {
        while (Size < goal && !IsComplete)
        {
            using Block loads = _trace.Extend(_loads[^1]),
                traces = Responses(loads);
            Append(traces);
            (Dense old, Dense columns) = (_projection, Coordinates(traces));
            _projection = Dense.Of(columns.Rows, old.Columns + columns.Columns, (i, j) => j >= old.Columns ? columns[i, j - old.Columns]
                : i < old.Rows ? old[i, j]
                : 0);
        }

        Dense square = _projection.RowRange(0, Size);
        Complex[] inverses,
            vectors;
        if (_problem.IsComplex)
        {
            (inverses, vectors) = Lapack.General(_factor.Petsc, Size, square.Entries);
        }
        else
        {
            (double[] real, vectors) = Lapack.Hermitian(_factor.Petsc, Size, square.Entries);
            inverses = Array.ConvertAll(real, value => (Complex)value);
        }
        _ritzVectors = new Dense(Size, Size, vectors);
        Dense residuals = _projection.RowRange(Size, _projection.Rows - Size) * _ritzVectors;
        Sightings = Array.ConvertAll(Sorting.By(Size, j => -inverses[j].Magnitude), j => new Sighting(
            Shift + 1 / inverses[j],
            1 / inverses[j].Magnitude,
            residuals.ColumnNorm(j) / inverses[j].Magnitude,
            j
        ));
        Trusted = Sightings.TakeWhile(sighting => sighting.Residual < TrustedResidual).Count();
    }

    /// <summary>Approximate eigenfunctions on the whole space: one for each sighting, or their sum.</summary>
    public Block Functions(IReadOnlyList<Sighting> sightings, bool summed = false)
    {
        Dense weights =
            Vectors(sightings)
            * Dense.Of(sightings.Count, summed ? 1 : sightings.Count, (i, j) => summed || i == j ? sightings[i].Value - Shift : 0);
        Block functions = Loads(weights);
        _factor.Solve(functions);
        return functions;
    }

    /// <summary>
    /// The solutions u of (A − sB) u = B g for each guess g and a shift s of its own, with no further factorisation. With
    /// T = (A − σB)⁻¹B they satisfy u = T (g + (s − σ) u), and the survey holds T on the span that matters.
    /// </summary>
    public Block ShiftedSolutions(Block guesses, Complex[] shifts)
    {
        Dense start = Dense.Of(Size, shifts.Length, (i, j) => i < _start.Rows ? _start[i, j] : 0),
            square = _projection.RowRange(0, Size);
        Dense[] columns =
        [
            .. shifts.Select(
                (shift, j) => (shift - Shift) * (Dense.Identity(Size) - (shift - Shift) * square).Solve(start.PickColumns([j]))
            ),
        ];
        Block functions = Loads(Dense.Of(Size, shifts.Length, (i, j) => columns[j][i, 0]));
        using (Block loads = _problem.Mass.Apply(guesses))
            functions.Add(loads);
        _factor.Solve(functions);
        return functions;
    }

    /// <summary>The sightings that lie well outside the span of some functions.</summary>
    public Sighting[] Outside(Block functions, Sighting[] sightings)
    {
        double[] likeness = Likeness(functions, sightings);
        return [.. sightings.Where((_, j) => likeness[j] < 0.95)];
    }

    /// <summary>How much of each sighting lies in the span of some functions, from 0 to 1.</summary>
    public double[] Likeness(Block functions, Sighting[] sightings)
    {
        using Block traces = _trace.Of(functions);
        Dense coordinates = Coordinates(traces).RowRange(0, Size);
        Dense span = coordinates * (coordinates.Adjoint() * coordinates).ScaledOrthonormaliser(_factor.Petsc, 1e-12);
        return Array.ConvertAll(Spans.Sequence(sightings.Length), (span.Adjoint() * Vectors(sightings)).ColumnNorm);
    }

    public void Dispose()
    {
        foreach (Block block in _basis.Concat(_loads))
            block.Dispose();
    }

    private Dense Vectors(IReadOnlyList<Sighting> sightings) =>
        Dense.Of(Size, sightings.Count, (i, j) => _ritzVectors[i, sightings[j].Column]);

    /// <summary>B times combinations of the basis, on the whole space.</summary>
    private Block Loads(Dense weights)
    {
        using Block traces = _loads[0].Blank(weights.Columns);
        for (int k = 0, first = 0; first < Size; first += _loads[k++].Columns)
            traces.Add(_loads[k], weights.RowRange(first, _loads[k].Columns));
        return _trace.Extend(traces);
    }

    private Dense Coordinates(Block traces)
    {
        var coordinates = new Dense(_loads.Sum(loads => loads.Columns), traces.Columns);
        for (int k = 0, first = 0; k < _loads.Count; first += _loads[k++].Columns)
        {
            Dense part = _loads[k].Dot(traces, conjugate: true);
            for (int j = 0; j < part.Columns; j++)
                Array.Copy(part.Entries, j * part.Rows, coordinates.Entries, j * coordinates.Rows + first, part.Rows);
        }
        return coordinates;
    }

    /// <summary>The traces of the solutions for some loads, which it overwrites.</summary>
    private Block Responses(Block loads)
    {
        _factor.Solve(loads);
        return _trace.Of(loads);
    }

    /// <summary>Random loads, each node's in proportion to the root of the measure around it.</summary>
    private Block WhiteNoise(Form mass, int columns)
    {
        _keys ??= _trace.Space.NodeKeys();
        using var values = new Block(_trace.Space, columns, _problem.IsComplex);
        int step = values.IsComplex ? 2 : 1;
        for (int row = 0; row < _trace.Space.Nodes.Free; row++)
        {
            for (int column = 0; column < columns; column++)
                values.Lane(row, step * column) = Mesh.MixKey(_keys[row] + _seed + column) / (double)long.MaxValue;
        }
        _seed += columns;
        Block loads = mass.Apply(values);
        for (int row = 0; row < loads.Rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                ref double load = ref loads.Lane(row, step * column);
                load = Math.CopySign(Math.Sqrt(Math.Abs(load)), load);
            }
        }
        return loads;
    }

    /// <summary>Adds what is new in some traces as a B-orthonormal block, filled up with noise if it is narrow.</summary>
    private void Append(Block traces)
    {
        int room = (int)Math.Min(_width, _trace.Count - _basis.Sum(block => block.Columns));
        (Block block, Block loads) = Orthonormalise(traces, room);
        if (block.Columns < room)
        {
            // Only a response meets the constraints.
            using Block noise = WhiteNoise(_problem.Mass, room - block.Columns);
            using Block filler = _trace.Space.Constraints > 0 ? Responses(noise) : _trace.Of(noise),
                wider = Block.Join(block, filler);
            block.Dispose();
            loads.Dispose();
            (block, loads) = Orthonormalise(wider, room);
        }
        _basis.Add(block);
        _loads.Add(loads);
    }

    private (Block Block, Block Loads) Orthonormalise(Block traces, int room)
    {
        double[] norms = traces.Norms();
        if (!Array.TrueForAll(norms, double.IsFinite))
            throw new UntrustedException("The matrices hold values that are not finite. Check the coefficients for poles and overflow.");
        Block block = traces.Copy(),
            loads = _trace.Loads(block);
        Dense before = block.Dot(loads, conjugate: true);
        for (int pass = 0; pass < 2; pass++)
        {
            Dense scales = Dense.Diagonal(block.Columns, j => pass > 0 ? 1
                : before[j, j].Real > 0 ? 1 / Math.Sqrt(before[j, j].Real)
                : 0);
            for (int k = 0; k < _basis.Count; k++)
            {
                Dense overlap = -1 * _loads[k].Dot(block, conjugate: true);
                block.Add(_basis[k], overlap);
                loads.Add(_loads[k], overlap);
            }
            Dense weights =
                scales * (scales * block.Dot(loads, conjugate: true) * scales).Orthonormaliser(_factor.Petsc, pass == 0 ? 1e-14 : 0.01);
            weights = weights.PickColumns(Spans.Sequence(weights.Columns)[Math.Max(0, weights.Columns - room)..]);
            using Block oldBlock = block,
                oldLoads = loads;
            (block, loads) = (oldBlock.Times(weights), oldLoads.Times(weights));
        }
        return (block, loads);
    }
}
