using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Forms;

/// <summary>
/// The cell matrices of a real form on a mixed element. It has mass terms, and at most one saddle term.
/// </summary>
internal sealed class MixedIntegrator
{
    private readonly MixedElement _element;
    private readonly CellMap _map;
    private readonly double _massFactor;
    private readonly double[] _weights;
    private readonly double[] _mass;

    public MixedIntegrator(Form form, Mesh mesh, MixedElement element)
    {
        _element = element;
        _map = new CellMap(mesh, element.Geometry);
        _weights = new double[element.Rule.Weights.Length];
        _mass = new double[element.Field.Size * element.Field.Size];
        foreach (Term term in form.Terms)
        {
            if (term is MassTerm)
                _massFactor += term.Factor.Real;
            else if (term is SaddleTerm saddle && Saddle is null)
                Saddle = new MixedCell(saddle, mesh, element);
            else
                throw new ArgumentException(
                    $"A mixed element cannot integrate this {term.GetType().Name}.",
                    nameof(form)
                );
        }
    }

    /// <summary>Null for mass terms alone.</summary>
    public MixedCell? Saddle { get; }

    /// <summary>The rows of a cell's matrix. Only a saddle term has any for the multiplier.</summary>
    public int Size => Saddle?.Size ?? _element.FieldSize;

    /// <summary>The mass terms of one component. The array is reused.</summary>
    public double[] ComponentMass(int cell)
    {
        _map.MoveTo(cell);
        Array.Clear(_mass);
        if (!_map.IsCurved)
        {
            Spans.AddScaled(_mass, _massFactor * _map.Measure, _element.UnitMass);
            return _mass;
        }
        for (int point = 0; point < _weights.Length; point++)
        {
            _map.Evaluate(point);
            _weights[point] = _massFactor * _map.Measure * _element.Rule.Weights[point];
        }
        _element.Fields.AddProducts(_weights, _element.Fields, _mass, _element.Field.Size);
        return _mass;
    }

    /// <summary>Fills a cell's square matrix.</summary>
    public void Compute(int cell, double[] matrix)
    {
        Array.Clear(matrix);
        Saddle?.MoveTo(cell);
        Saddle?.Integrate(matrix);
        if (_massFactor == 0)
            return;
        double[] mass = ComponentMass(cell);
        int each = _element.Field.Size;
        for (int row = 0; row < _element.FieldSize; row++)
        {
            (int component, int node) = Math.DivRem(row, each);
            Spans.AddScaled(matrix.AsSpan(row * Size + component * each), 1, mass.AsSpan(node * each, each));
        }
    }
}
