using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Forms;

/// <summary>
/// Computes a form's local matrices in batches small enough to stay in the cache, and hands them to a sink.
/// </summary>
internal sealed class FormIntegrator
{
    private const int EntriesPerBatch = 1024;

    private readonly Form _form;
    private readonly Mesh _mesh;
    private readonly LagrangeElement _element;
    private readonly ReferenceIntegrals _integrals;
    private readonly CellMap _map;
    private readonly CurvedCells _curved;
    private readonly double[] _weights;
    private readonly Complex[] _zeroOrder;

    /// <summary>By label, the part of the zero-order coefficient that does not vary.</summary>
    private readonly Complex[] _constants;

    private FormIntegrator(Form form, Mesh mesh, LagrangeElement element, CurvedCells curved, int labelCount)
    {
        _form = form;
        _mesh = mesh;
        _element = element;
        _integrals = ReferenceIntegrals.Of(element);
        _map = new CellMap(mesh, element);
        int points = _integrals.Rule.Weights.Length;
        _curved = curved;
        _weights = new double[points];
        _zeroOrder = new Complex[points];
        _constants = new Complex[labelCount];
        for (int label = 0; label < labelCount; label++)
            _constants[label] =
                form.Mass + (form.Potential?[label] is { Function: null } constant ? constant.Factor : 0);
    }

    /// <param name="curved">Of this mesh and element.</param>
    public static void Integrate(
        Form form,
        Mesh mesh,
        LagrangeElement element,
        CurvedCells curved,
        int[] cellNodes,
        ILocalMatrixSink sink
    )
    {
        if (form.HasVolumeTerms && mesh.CellCount > 0)
            new FormIntegrator(
                form,
                mesh,
                element,
                curved,
                form.Potential?.Length ?? mesh.Labels.Max() + 1
            ).IntegrateCells(cellNodes, sink);
        if (form.Boundary is not null)
            IntegrateBoundary(form, mesh, element, cellNodes, sink);
    }

    private static void IntegrateBoundary(
        Form form,
        Mesh mesh,
        LagrangeElement element,
        int[] cellNodes,
        ILocalMatrixSink sink
    )
    {
        var trace = LagrangeElement.Of(mesh.Dimension - 1, element.Order);
        var integrals = ReferenceIntegrals.Of(trace);
        var map = new CellMap(mesh, trace);
        int[][] sides = Arrays.Of(mesh.Corners, element.Lattice.FacetPoints);
        int[] nodes = new int[trace.Size];
        double[] mass = new double[trace.Size * trace.Size];
        double[] real = new double[mass.Length];
        double[] weights = new double[integrals.Values.Length];
        double[] imaginary = form.IsComplex ? new double[mass.Length] : [];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            if (!form.Covers(facet.Label))
                continue;
            Complex coefficient = form.Boundary!.ByLabel[facet.Label];
            map.MoveTo(facet.Cell, facet.Side);
            Array.Clear(mass);
            if (!map.IsCurved)
                Spans.AddScaled(mass, map.Measure, integrals.Mass);
            for (int q = 0; map.IsCurved && q < weights.Length; q++)
            {
                map.Evaluate(q);
                weights[q] = map.Measure * integrals.Rule.Weights[q];
            }
            if (map.IsCurved)
                integrals.Basis.AddProducts(weights, integrals.Basis, mass, trace.Size);
            for (int k = 0; k < real.Length; k++)
                real[k] = coefficient.Real * mass[k];
            for (int k = 0; k < imaginary.Length; k++)
                imaginary[k] = coefficient.Imaginary * mass[k];
            for (int i = 0; i < nodes.Length; i++)
                nodes[i] = cellNodes[facet.Cell * element.Size + sides[facet.Side][i]];
            sink.Add(nodes.Length, nodes, real, imaginary);
        }
    }

    private void IntegrateCells(int[] cellNodes, ILocalMatrixSink sink)
    {
        int size = _element.Size;
        int entries = size * size;
        int batch = Math.Max(1, EntriesPerBatch / entries);
        int imaginaryEntries = _form.IsComplex ? entries : 0;
        double[] real = new double[batch * entries];
        double[] imaginary = new double[batch * imaginaryEntries];
        bool linear = _element.Order == 1;
        bool varies = _form.Potential?.Any(coefficient => coefficient.Function is not null) ?? false;
        for (int first = 0; first < _mesh.CellCount; first += batch)
        {
            int count = Math.Min(batch, _mesh.CellCount - first);
            if (linear)
                LinearCells.Compute(_mesh, first, count, _form.Gradient, _constants, real, imaginary);
            for (int k = 0; k < count && (varies || !linear); k++)
            {
                Span<double> re = real.AsSpan(k * entries, entries);
                Span<double> im = imaginary.AsSpan(k * imaginaryEntries, imaginaryEntries);
                int label = _mesh.Labels[first + k];
                if (!linear)
                    SetConstantTerms(first + k, _constants[label], re, im);
                if (_form.Potential?[label] is { Function: not null } potential)
                    AddVaryingTerm(first + k, potential, re, im);
            }
            sink.Add(
                size,
                cellNodes.AsSpan(first * size, count * size),
                real.AsSpan(0, count * entries),
                imaginary.AsSpan(0, count * imaginaryEntries)
            );
        }
    }

    private void SetConstantTerms(int cell, Complex zeroOrder, Span<double> real, Span<double> imaginary)
    {
        real.Clear();
        imaginary.Clear();
        int dimension = _mesh.Dimension;
        if (!_mesh.IsCurved(cell))
        {
            _map.MoveTo(cell);
            for (int a = 0; a < dimension && _form.Gradient != 0; a++)
            {
                for (int b = a; b < dimension; b++)
                {
                    double metric = Spans.Dot(_map.Gradients.AsSpan(3 * a, dimension), _map.Gradients.AsSpan(3 * b));
                    Spans.AddScaled(
                        real,
                        _form.Gradient * _map.Measure * metric,
                        _integrals.Stiffness[a * dimension + b]
                    );
                }
            }
            Spans.AddScaled(real, zeroOrder.Real * _map.Measure, _integrals.Mass);
            if (!imaginary.IsEmpty)
                Spans.AddScaled(imaginary, zeroOrder.Imaginary * _map.Measure, _integrals.Mass);
            return;
        }
        _curved.Add(cell, _map, _form.Gradient, zeroOrder, real, imaginary);
    }

    private void AddVaryingTerm(int cell, Coefficient potential, Span<double> real, Span<double> imaginary)
    {
        _map.MoveTo(cell);
        for (int q = 0; q < _weights.Length; q++)
        {
            _map.Evaluate(q);
            _zeroOrder[q] = _map.Measure * _integrals.Rule.Weights[q] * potential.At(_map.Position(q));
        }
        for (int part = 0; part < (imaginary.IsEmpty ? 1 : 2); part++)
        {
            for (int q = 0; q < _weights.Length; q++)
                _weights[q] = part == 0 ? _zeroOrder[q].Real : _zeroOrder[q].Imaginary;
            _integrals.Basis.AddProducts(_weights, _integrals.Basis, part == 0 ? real : imaginary, _element.Size);
        }
    }
}
