using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>
/// A mixed element's basis at the quadrature points of one cell at a time, with that cell's matrix. The matrix has a
/// block for each component of the field, and then one for the multiplier.
/// </summary>
internal sealed class MixedCell
{
    private readonly SaddleTerm _term;
    private readonly Mesh _mesh;
    private readonly CellMap _map;
    private readonly Quadrature _rule;
    private readonly double[][][] _derivatives;

    public MixedCell(SaddleTerm term, Mesh mesh, MixedElement element)
    {
        _term = term;
        _mesh = mesh;
        _map = new CellMap(mesh, element.Geometry);
        _rule = term.Rule ?? element.Rule;
        _derivatives = term.Rule is null ? element.Derivatives : element.DerivativesAt(_rule);
        int points = _rule.Weights.Length;
        ComponentSize = element.Field.Size;
        Size = element.FieldSize + element.Multiplier.Size;
        Slopes = Arrays.Of(mesh.Dimension, _ => new PointTable(points, ComponentSize));
        Multipliers = PointTable.Of(Array.ConvertAll(_rule.Points, point => element.Multiplier.Values(point)));
        Measures = new double[points];
        SquaredWeights = new double[points];
        WeightedMeasures = new double[points];
    }

    public int Dimension => _mesh.Dimension;

    /// <summary>Nodes of one component of the field.</summary>
    public int ComponentSize { get; }

    /// <summary>Rows of the matrix.</summary>
    public int Size { get; }

    /// <summary>For each axis, the derivatives of one component's basis.</summary>
    public PointTable[] Slopes { get; }

    public PointTable Multipliers { get; }

    /// <summary>For each point, the measure that it stands for, times the term's factor.</summary>
    public double[] Measures { get; }

    /// <summary>w² at each point.</summary>
    public double[] SquaredWeights { get; }

    /// <summary><see cref="Measures"/> times w².</summary>
    public double[] WeightedMeasures { get; }

    private double[] Matrix { get; set; } = [];

    public void MoveTo(int cell)
    {
        _map.MoveTo(cell);
        for (int point = 0; point < Measures.Length; point++)
        {
            _map.Evaluate(point);
            Measures[point] = _term.Factor.Real * _map.Measure * _rule.Weights[point];
            SquaredWeights[point] = _term.SquaredWeight(_mesh, cell, _rule.Points[point]);
            WeightedMeasures[point] = Measures[point] * SquaredWeights[point];
            for (int axis = 0; axis < Dimension; axis++)
                Slopes[axis].SetSlopes(point, _derivatives[point], _map.Gradients, axis);
        }
    }

    /// <summary>Adds the sum over the points of factor × measures × left × right to one block.</summary>
    public void Add(int row, int column, PointTable left, PointTable right, double[] measures, double factor = 1)
    {
        Span<double> weights = stackalloc double[measures.Length];
        for (int point = 0; point < weights.Length; point++)
            weights[point] = factor * measures[point];
        left.AddProducts(weights, right, Block(row, column), Size);
    }

    /// <summary>Overwrites one component's diagonal block with another's.</summary>
    public void CopyDiagonalBlock(int from, int to)
    {
        for (int row = 0; row < ComponentSize; row++)
            Block(from, from).Slice(row * Size, ComponentSize).CopyTo(Block(to, to)[(row * Size)..]);
    }

    /// <summary>Fills a matrix of zeros with the term on the present cell.</summary>
    public void Integrate(double[] matrix)
    {
        Matrix = matrix;
        _term.AddFieldBlocks(this);
        for (int component = 0; component < Dimension; component++)
            Add(component, Dimension, Slopes[component], Multipliers, WeightedMeasures);
        Add(Dimension, Dimension, Multipliers, Multipliers, WeightedMeasures, -SaddleTerm.Penalty);
        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
                matrix[row * Size + column] = matrix[column * Size + row];
        }
    }

    /// <summary>
    /// Adds the term between some functions on the present cell, from their derivatives at the points. Near a
    /// re-entrant corner the curl is a small difference of large derivatives, which a matrix would square before
    /// subtracting.
    /// </summary>
    /// <param name="functions">Each one's values at the cell's nodes.</param>
    /// <param name="sums">For each pair of them, row by row.</param>
    public void AddProjection(double[][] functions, double[] sums)
    {
        int count = functions.Length;
        double[][] strains = Arrays.Of(count, _ => new double[Dimension * Dimension]);
        double[] divergences = new double[count];
        double[] multipliers = new double[count];
        for (int point = 0; point < Measures.Length; point++)
        {
            for (int i = 0; i < count; i++)
            {
                divergences[i] = SetGradient(functions[i], point, strains[i]);
                _term.ToStrains(strains[i], Dimension, SquaredWeights[point]);
                multipliers[i] = Spans.Dot(Multipliers[point], functions[i].AsSpan(Dimension * ComponentSize));
            }
            for (int pair = 0; pair < count * count; pair++)
            {
                (int i, int j) = Math.DivRem(pair, count);
                double constraint =
                    multipliers[i] * (divergences[j] - SaddleTerm.Penalty * multipliers[j])
                    + divergences[i] * multipliers[j];
                sums[pair] +=
                    Measures[point] * Spans.Dot(strains[i], strains[j]) + WeightedMeasures[point] * constraint;
            }
        }
    }

    /// <summary>Writes a field's gradient at a point, by component and then axis, and gives its divergence.</summary>
    private double SetGradient(double[] function, int point, double[] gradient)
    {
        int dimension = Dimension;
        double divergence = 0;
        for (int component = 0; component < dimension; component++)
        {
            for (int axis = 0; axis < dimension; axis++)
                gradient[component * dimension + axis] = Spans.Dot(
                    Slopes[axis][point],
                    function.AsSpan(component * ComponentSize)
                );
            divergence += gradient[component * dimension + component];
        }
        return divergence;
    }

    private Span<double> Block(int row, int column) => Matrix.AsSpan((row * Size + column) * ComponentSize);
}
