using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>
/// The matrix of one cell or boundary facet, while terms add their integrands to it by quadrature. Tables hold the
/// basis functions at the quadrature points.
/// </summary>
internal sealed class LocalIntegral
{
    private readonly CellMap _map;
    private readonly ReferenceIntegrals _reference;
    private readonly int _size;

    /// <summary>For each quadrature point, the measure that it stands for.</summary>
    private readonly double[] _measures;
    private readonly double[] _realWeights;
    private readonly double[] _imaginaryWeights;
    private PointTable[]? _slopes;
    private bool _hasSlopes;
    private Complex _factor;
    private Memory<double> _real;
    private Memory<double> _imaginary;

    /// <param name="element">Of the cells, or of one dimension less for facets.</param>
    public LocalIntegral(Mesh mesh, LagrangeElement element)
    {
        _map = new CellMap(mesh, element);
        _reference = ReferenceIntegrals.Of(element);
        _size = element.Size;
        _measures = new double[_reference.Rule.Weights.Length];
        _realWeights = new double[_measures.Length];
        _imaginaryWeights = new double[_measures.Length];
        Dimension = mesh.Dimension;
    }

    public int Dimension { get; }

    /// <summary>Of the cell, or of the boundary facet.</summary>
    public int Label { get; private set; }

    public PointTable Values => _reference.Basis;

    /// <summary>The derivatives along an axis. Cells only.</summary>
    public PointTable Slopes(int axis)
    {
        _slopes ??= Arrays.Of(Dimension, _ => new PointTable(_measures.Length, _size));
        if (_hasSlopes)
            return _slopes[axis];
        for (int point = 0; point < _measures.Length; point++)
        {
            _map.Evaluate(point);
            for (int each = 0; each < Dimension; each++)
                _slopes[each].SetSlopes(point, _reference.Derivatives[point], _map.Gradients, each);
        }
        _hasSlopes = true;
        return _slopes[axis];
    }

    /// <summary>Adds the integral of coefficient × left × right. The coefficient is 1 unless given.</summary>
    public void Add(PointTable left, PointTable right, Coefficient? coefficient = null)
    {
        if (coefficient?.IsComplex == true && _imaginary.IsEmpty)
            throw new InvalidOperationException(
                "A term with a complex coefficient must override HasComplexCoefficient."
            );
        for (int point = 0; point < _measures.Length; point++)
        {
            Complex weight = _measures[point] * _factor * (coefficient?.At(_map.Position(point)) ?? 1);
            _realWeights[point] = weight.Real;
            _imaginaryWeights[point] = weight.Imaginary;
        }
        left.AddProducts(_realWeights, right, _real.Span, _size);
        if (!_imaginary.IsEmpty)
            left.AddProducts(_imaginaryWeights, right, _imaginary.Span, _size);
    }

    /// <summary>Adds some terms' integrals over a cell, or one of its sides, to a matrix.</summary>
    /// <param name="side">−1 for the cell itself.</param>
    /// <param name="imaginary">Empty for a real form.</param>
    public void AddTerms(
        List<ScalarTerm> terms,
        int cell,
        int side,
        int label,
        Memory<double> real,
        Memory<double> imaginary
    )
    {
        _map.MoveTo(cell, side);
        for (int point = 0; point < _measures.Length; point++)
        {
            _map.Evaluate(point);
            _measures[point] = _map.Measure * _reference.Rule.Weights[point];
        }
        Label = label;
        _hasSlopes = false;
        _real = real;
        _imaginary = imaginary;
        foreach (ScalarTerm term in terms)
        {
            _factor = term.Factor;
            term.Integrate(this);
        }
    }
}
