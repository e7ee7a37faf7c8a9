using Stekloff.Adaptivity;
using Stekloff.Distribution;
using Stekloff.Eigen;
using Stekloff.Fem.Forms;
using Stekloff.Fem.Meshes;
using Stekloff.Fem.Reference;
using Stekloff.Spaces;

namespace Stekloff.Problems.Scalar;

/// <summary>
/// η² = (h/p)² ‖Δu − q u‖² + Σ (h/p) ‖J‖² on each cell. J is half the jump of ∂u/∂ν across a facet, and on the boundary
/// what is left of its condition. The dual function is the conjugate, so its indicator is the same.
/// </summary>
internal sealed class ResidualIndicator
{
    private readonly ScalarProblem _problem;
    private readonly Eigenpairs _pairs;
    private readonly Block _functions;
    private readonly Space _space;
    private readonly Mesh _mesh;
    private readonly Entities _facets;
    private readonly int[][] _sides;
    private readonly Indicators _result;
    private readonly IndicatorWeights _widths;

    /// <summary>
    /// By facet, lane and node: the sum of the outward derivatives. A facet's nodes are in the order of their keys.
    /// </summary>
    private readonly double[] _jumps;

    /// <summary>By cell, side and node on that side: its place in that order.</summary>
    private readonly byte[] _places;

    /// <summary>By cell and side: the facet's measure times h/p.</summary>
    private readonly double[] _weights;

    private ResidualIndicator(ScalarProblem problem, Eigenpairs pairs)
    {
        _problem = problem;
        _pairs = pairs;
        _functions = pairs.Functions;
        _space = pairs.Functions.Space;
        _mesh = _space.Mesh.Local;
        _facets = new Entities(_mesh, _mesh.Dimension);
        _sides = Arrays.Of(_mesh.Corners, _space.Element.Lattice.FacetPoints);
        _result = new Indicators(_mesh.CellCount, pairs.Count);
        _widths = new IndicatorWeights(_space);
        _jumps = new double[checked(_facets.Count * PerFacet)];
        _places = new byte[_mesh.Cells.Length * FacetSize];
        _weights = new double[_mesh.Cells.Length];
    }

    private int FacetSize => _sides[0].Length;

    private int PerFacet => FacetSize * _functions.Lanes;

    private int LanesPerColumn => _functions.IsComplex ? 2 : 1;

    /// <summary>Collective.</summary>
    public static Indicators Compute(ScalarProblem problem, Eigenpairs pairs, bool facetsOnly)
    {
        var indicator = new ResidualIndicator(problem, pairs);
        indicator.OrderFacetNodes();
        indicator.VisitCells(facetsOnly);
        indicator._widths.ShareBetweenLayers(indicator._facets, indicator._weights);
        indicator.SumAcrossRanks();
        indicator.ApplyBoundaryConditions();
        indicator.AddFacetTerms();
        indicator.LimitOnBentCells();
        return indicator._result;
    }

    private ref double Jump(int slot, int lane, int node) =>
        ref _jumps[_facets.OfCells[slot] * PerFacet + lane * FacetSize + _places[slot * FacetSize + node]];

    private void OrderFacetNodes()
    {
        long[] keys = _space.NodeKeys();
        long[] onFacet = new long[FacetSize];
        for (int slot = 0; slot < _mesh.Cells.Length; slot++)
        {
            for (int node = 0; node < onFacet.Length; node++)
                onFacet[node] = keys[
                    _space.CellNodes[slot / _mesh.Corners * _space.CellSize + _sides[slot % _mesh.Corners][node]]
                ];
            for (int node = 0; node < onFacet.Length; node++)
            {
                foreach (long key in onFacet)
                    _places[slot * FacetSize + node] += (byte)(key < onFacet[node] ? 1 : 0);
            }
        }
    }

    private void VisitCells(bool facetsOnly)
    {
        LagrangeElement element = _space.Element;
        var calculus = new NodalCalculus(_mesh, element);
        var integrals = ReferenceIntegrals.Of(element);
        var map = new CellMap(_mesh, element);
        int size = element.Size;
        int dimension = _mesh.Dimension;
        double[][] values = [new double[size], new double[size]];
        double[][] residuals = [new double[size], new double[size]];
        double[] gradient = new double[dimension * size];
        double[] work = new double[size];
        var potentials = new Complex[integrals.Values.Length];
        for (int cell = 0; cell < _mesh.CellCount; cell++)
        {
            calculus.MoveTo(cell);
            double measure = calculus.Straight.Measure;
            double cellWeight = _widths.Weigh(cell, calculus.Straight, _weights.AsSpan(cell * _mesh.Corners));
            cellWeight = facetsOnly ? 0 : cellWeight;

            Coefficient potential = _problem.Potential.ByLabel[_mesh.Labels[cell]];
            if (potential.Function is not null)
            {
                map.MoveTo(cell);
                for (int q = 0; q < potentials.Length; q++)
                    potentials[q] = _problem.Potential.Factor * potential.At(map.Position(q));
            }
            for (int column = 0; column < _pairs.Count; column++)
            {
                for (int part = 0; part < LanesPerColumn; part++)
                {
                    int lane = column * LanesPerColumn + part;
                    _space.Read(_functions, cell, lane, values[part]);
                    calculus.Gradient(values[part], gradient);
                    calculus.Divergence(gradient, residuals[part]);
                    for (int axis = 0; axis < dimension; axis++)
                        _result.Energies[cell * _pairs.Count + column] +=
                            measure * Spans.Quadratic(integrals.Mass, gradient.AsSpan(axis * size, size), work);
                    for (int side = 0; side < _mesh.Corners; side++)
                    {
                        for (int node = 0; node < FacetSize; node++)
                            Jump(cell * _mesh.Corners + side, lane, node) += calculus.Outward(
                                gradient,
                                side,
                                _sides[side][node]
                            );
                    }
                }
                _result.Errors[cell * _pairs.Count + column] =
                    cellWeight
                    * (
                        potential.Function is null
                            ? WithConstant(_problem.Potential.Factor * potential.Factor)
                            : WithVarying()
                    );
            }
        }

        double WithConstant(Complex potential)
        {
            for (int node = 0; node < size; node++)
            {
                Complex product = potential * new Complex(values[0][node], values[1][node]);
                (residuals[0][node], residuals[1][node]) = (
                    residuals[0][node] - product.Real,
                    residuals[1][node] - product.Imaginary
                );
            }
            return Spans.Quadratic(integrals.Mass, residuals[0], work)
                + (_functions.IsComplex ? Spans.Quadratic(integrals.Mass, residuals[1], work) : 0);
        }

        double WithVarying()
        {
            double sum = 0;
            for (int q = 0; q < potentials.Length; q++)
            {
                Complex At(double[][] parts) =>
                    new(Spans.Dot(integrals.Values[q], parts[0]), Spans.Dot(integrals.Values[q], parts[1]));
                sum += integrals.Rule.Weights[q] * Math.Pow((At(residuals) - potentials[q] * At(values)).Magnitude, 2);
            }
            return sum;
        }
    }

    private void SumAcrossRanks()
    {
        Sharing sharing = _space.Mesh.Vertices.Sharing;
        int[][] common = sharing.Common(_facets, _mesh.VertexCount);
        byte[][] received = sharing.Comm.Exchange(
            sharing.Neighbours,
            Array.ConvertAll(common, facets => Bytes.Of<double>(Spans.Rows(_jumps, PerFacet, facets)))
        );
        for (int k = 0; k < common.Length; k++)
        {
            for (int i = 0; i < common[k].Length; i++)
                Spans.AddScaled(
                    _jumps.AsSpan(common[k][i] * PerFacet),
                    1,
                    Bytes.As<double>(received[k]).Slice(i * PerFacet, PerFacet)
                );
        }
    }

    private void ApplyBoundaryConditions()
    {
        foreach (BoundaryFacet facet in _mesh.Boundary)
        {
            int slot = facet.Cell * _mesh.Corners + facet.Side;

            // Only inner facets share their jump between two cells, and halving it has divided its square by four.
            _weights[slot] *= _problem.Dirichlet[facet.Label] ? 0 : 4;
            for (int node = 0; node < FacetSize && _problem.Mass.Covers(facet.Label); node++)
            {
                for (int column = 0; column < _pairs.Count; column++)
                {
                    Complex flux =
                        _pairs.Values[column]
                        * _functions[_space.CellNodes[facet.Cell * _space.CellSize + _sides[facet.Side][node]], column];
                    for (int part = 0; part < LanesPerColumn; part++)
                        Jump(slot, column * LanesPerColumn + part, node) -= part == 0 ? flux.Real : flux.Imaginary;
                }
            }
        }
    }

    /// <summary>
    /// Where a cell is bent nearly flat, as at a cone's apex, the second derivatives at a node say nothing of the
    /// error. No cell can hold much more error than energy, and η² is about ten times the error.
    /// </summary>
    private void LimitOnBentCells()
    {
        const double MostOverEnergy = 10;
        for (int k = 0; k < _result.Errors.Length && _space.Element.Order > 1; k++)
        {
            if (_mesh.IsCurved(k / _pairs.Count))
                _result.Errors[k] = Math.Min(_result.Errors[k], MostOverEnergy * _result.Energies[k]);
        }
    }

    private void AddFacetTerms()
    {
        double[] mass = ReferenceIntegrals.Of(LagrangeElement.Of(_mesh.Dimension - 1, _space.Element.Order)).Mass;
        double[] jump = new double[FacetSize];
        double[] work = new double[FacetSize];
        for (int slot = 0; slot < _mesh.Cells.Length; slot++)
        {
            for (int lane = 0; lane < _functions.Lanes; lane++)
            {
                for (int node = 0; node < jump.Length; node++)
                    jump[node] = Jump(slot, lane, node) / 2;
                _result.Errors[slot / _mesh.Corners * _pairs.Count + lane / LanesPerColumn] +=
                    _weights[slot] * Spans.Quadratic(mass, jump, work);
            }
        }
    }
}
