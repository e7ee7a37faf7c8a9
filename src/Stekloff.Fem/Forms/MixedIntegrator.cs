using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>
/// A form's matrices on the cells of a mixed element: the field's components along the axes, then the multiplier.
/// </summary>
internal sealed class MixedIntegrator
{
    private readonly Form _form;
    private readonly Mesh _mesh;
    private readonly CellMap _map;
    private readonly Quadrature _rule;
    private readonly int _each;
    private readonly PointTable _fields;
    private readonly PointTable _multipliers;
    private readonly PointTable[] _slopes;
    private readonly double[][][] _derivatives;
    private readonly double[] _plain;
    private readonly double[] _weighted;
    private readonly double[] _work;
    private readonly double[] _unitMass;
    private readonly double[] _mass;

    public MixedIntegrator(Form form, Mesh mesh, MixedElement element)
    {
        bool atMidpoints = form.Saddle?.AtEdgeMidpoints == true;
        _form = form;
        _mesh = mesh;
        _each = element.Field.Size;
        _map = new CellMap(mesh, element.Geometry);
        _rule = atMidpoints
            ? new Quadrature(
                [
                    [0, 0.5, 0.5],
                    [0.5, 0, 0.5],
                    [0.5, 0.5, 0],
                ],
                [1.0 / 3, 1.0 / 3, 1.0 / 3]
            )
            : element.Rule;
        Size = element.FieldSize + element.Multiplier.Size;
        _fields = element.Fields;
        _unitMass = element.UnitMass;
        _multipliers = PointTable.Of(Array.ConvertAll(_rule.Points, point => element.Multiplier.Values(point)));
        _derivatives =
            form.Gradient == 0 ? []
            : atMidpoints ? element.DerivativesAt(_rule)
            : element.Derivatives;
        int points = _rule.Weights.Length;
        _slopes = Arrays.Of(mesh.Dimension, _ => new PointTable(points, _each));
        _plain = new double[points];
        _weighted = new double[points];
        _work = new double[points];
        _mass = new double[_each * _each];
    }

    public int Size { get; }

    /// <summary>The mass term of one component.</summary>
    public double[] ScalarMass(int cell)
    {
        _map.MoveTo(cell);
        Array.Clear(_mass);
        if (!_map.IsCurved)
        {
            Spans.AddScaled(_mass, _form.Mass * _map.Measure, _unitMass);
            return _mass;
        }

        for (int q = 0; q < _work.Length; q++)
        {
            _map.Evaluate(q);
            _work[q] = _form.Mass * _map.Measure * _rule.Weights[q];
        }

        _fields.AddProducts(_work, _fields, _mass, _each);
        return _mass;
    }

    /// <summary>Fills a square matrix that has rows for the multiplier unless the form is a mass term alone.</summary>
    public void Compute(int cell, double[] matrix, int size)
    {
        Array.Clear(matrix);
        double[] mass = ScalarMass(cell);
        if (_form.Gradient != 0)
            AddSaddleTerms(cell, _form.Saddle!, matrix);
        for (int row = 0; row < _mesh.Dimension * _each && _form.Mass != 0; row++)
            Spans.AddScaled(
                matrix.AsSpan(row * size + row / _each * _each),
                1,
                mass.AsSpan(row % _each * _each, _each)
            );
    }

    /// <summary>
    /// Adds the saddle terms between some functions, from their derivatives at the points. Near a re-entrant corner the
    /// curl is a small difference of large derivatives, which a matrix would square before subtracting.
    /// </summary>
    /// <param name="functions">Each one's values at the cell's nodes.</param>
    public void AddProjection(int cell, double[][] functions, double[] sums)
    {
        int dimension = _mesh.Dimension;
        int count = functions.Length;
        SaddleTerms terms = _form.Saddle!;
        _map.MoveTo(cell);
        Tabulate(cell, terms);
        double[][] slopes = Array.ConvertAll(functions, _ => new double[dimension * dimension]);
        double[] divergences = new double[count];
        double[] multipliers = new double[count];
        for (int q = 0; q < _plain.Length; q++)
        {
            for (int i = 0; i < count; i++)
            {
                double[] slope = slopes[i];
                for (int pair = 0; pair < slope.Length; pair++)
                    slope[pair] = Spans.Dot(
                        _slopes[pair % dimension][q],
                        functions[i].AsSpan(pair / dimension * _each)
                    );
                divergences[i] = 0;
                multipliers[i] = Spans.Dot(_multipliers[q], functions[i].AsSpan(dimension * _each));
                for (int c = 0; c < dimension; c++)
                {
                    divergences[i] += slope[c * dimension + c];
                    for (int e = 0; e <= c && terms.UsesCurl; e++)
                    {
                        slope[c * dimension + e] = slope[c * dimension + e] - slope[e * dimension + c];
                        slope[e * dimension + c] = 0;
                    }
                }
            }

            for (int pair = 0; pair < count * count; pair++)
            {
                (int i, int j) = Math.DivRem(pair, count);
                double constraint =
                    multipliers[i] * (divergences[j] - SaddleTerms.Penalty * multipliers[j])
                    + divergences[i] * multipliers[j];
                sums[pair] +=
                    _plain[q] * Spans.Dot(slopes[i], slopes[j])
                    + _weighted[q] * (constraint + (terms.UsesCurl ? divergences[i] * divergences[j] : 0));
            }
        }
    }

    private void Tabulate(int cell, SaddleTerms terms)
    {
        for (int q = 0; q < _plain.Length; q++)
        {
            _map.Evaluate(q);
            _plain[q] = _form.Gradient * _map.Measure * _rule.Weights[q];
            _weighted[q] = _plain[q] * terms.SquaredWeight(_mesh, cell, _rule.Points[q]);
            _work[q] = -_plain[q];
            for (int axis = 0; axis < _mesh.Dimension; axis++)
                _slopes[axis].SetSlopes(q, _derivatives[q], _map.Gradients, axis);
        }
    }

    private void AddSaddleTerms(int cell, SaddleTerms terms, double[] matrix)
    {
        int dimension = _mesh.Dimension;
        Tabulate(cell, terms);
        Span<double> Block(int row, int column) => matrix.AsSpan((row * Size + column) * _each);
        for (int c = 0; c < dimension; c++)
        {
            for (int axis = 0; axis < dimension && (terms.UsesCurl || c == 0); axis++)
                _slopes[axis]
                    .AddProducts(terms.UsesCurl && axis == c ? _weighted : _plain, _slopes[axis], Block(c, c), Size);
            for (int row = 0; row < _each && !terms.UsesCurl && c > 0; row++)
                matrix.AsSpan(row * Size, _each).CopyTo(Block(c, c)[(row * Size)..]);
            for (int e = c + 1; e < dimension && terms.UsesCurl; e++)
            {
                _slopes[e].AddProducts(_work, _slopes[c], Block(c, e), Size);
                _slopes[c].AddProducts(_weighted, _slopes[e], Block(c, e), Size);
            }

            _slopes[c].AddProducts(_weighted, _multipliers, Block(c, dimension), Size);
        }

        for (int q = 0; q < _work.Length; q++)
            _work[q] = -SaddleTerms.Penalty * _weighted[q];
        _multipliers.AddProducts(_work, _multipliers, Block(dimension, dimension), Size);
        for (int row = 1; row < Size; row++)
        {
            for (int column = 0; column < row; column++)
                matrix[row * Size + column] = matrix[column * Size + row];
        }
    }
}
