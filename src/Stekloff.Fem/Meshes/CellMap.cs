using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// The map from the reference simplex onto one cell or boundary facet at a time. A curved one is a polynomial.
/// </summary>
internal sealed class CellMap
{
    private readonly Mesh _mesh;
    private readonly LagrangeElement _geometry;
    private readonly Quadrature _rule;
    private readonly ReferenceIntegrals _reference;

    /// <summary>
    /// By axis, then node; relative to the first, so that a mesh far from the origin loses no digits.
    /// </summary>
    private readonly double[] _nodes;
    private readonly double[] _origin = new double[3];
    private readonly double[] _position = new double[3];
    private int _cell;

    /// <param name="element">Gives the quadrature rule, and the accuracy that the map must not spoil.</param>
    public CellMap(Mesh mesh, LagrangeElement element)
    {
        // Eigenvalues converge at order 2p. A curve through p + 1 Gauss–Lobatto points encloses its area that well,
        // but a surface needs degree 2p − 2. Beyond p = 4 that is too dear, and it grows in step with p.
        int order = element.Order;
        int degree = mesh is { Dimension: 3, Curvature: not null }
            ? Math.Max(order, Math.Min(2 * order - 2, order > 4 ? order + 2 : mesh.Curvature.Shape.Order))
            : order;
        _mesh = mesh;
        _geometry = LagrangeElement.Of(element.Dimension, degree);
        _reference = ReferenceIntegrals.Of(element);
        _rule = _reference.Rule;
        _nodes = new double[3 * _geometry.Size];
    }

    public bool IsCurved { get; private set; }

    /// <summary>Row a, of three entries, is the derivative of the map along reference axis a.</summary>
    public double[] Tangents { get; } = new double[9];

    /// <summary>Row a, of three entries, is the gradient of reference coordinate a. Cells only.</summary>
    public double[] Gradients { get; } = new double[9];

    /// <summary>The measure that the simplex would have if the map were affine from here.</summary>
    public double Measure { get; private set; }

    /// <summary>+1 or −1, by the handedness of the map. Cells only.</summary>
    public int Orientation { get; private set; }

    private Tabulation CurvedBasis => field ??= _reference.Tabulate(_geometry);

    /// <summary>An affine map with the directions that a cell's map has at one point.</summary>
    public static CellMap Tangent(Mesh mesh, int cell, double[] point)
    {
        const double Step = 1e-5;
        int dimension = mesh.Dimension;
        double[] corners = Spans.Rows(mesh.Coordinates, dimension, mesh.Cell(cell));
        double[] moved = new double[point.Length];
        double[] position = new double[dimension];
        for (int v = 0; v <= dimension && mesh.IsCurved(cell); v++)
        {
            // A one-sided difference of second order, since the shape may have a kink at the cell's edge.
            corners.AsSpan(v * dimension, dimension).Clear();
            for (int steps = 1; steps <= 2; steps++)
            {
                for (int k = 0; k <= dimension; k++)
                    moved[k] = point[k] + steps * Step * ((k == v ? 1 : 0) - point[k]);
                mesh.Locate(cell, moved, position);
                Spans.AddScaled(corners.AsSpan(v * dimension), (steps == 1 ? 2 : -0.5) / Step, position);
            }
        }
        return OfSimplex(corners, dimension);
    }

    /// <summary>The map onto the simplex whose vertices come first among some points.</summary>
    public static CellMap OfSimplex(double[] points, int dimension)
    {
        var simplex = new Mesh
        {
            Dimension = dimension,
            Coordinates = points,
            Keys = [],
            Cells = Indices.UpTo(dimension + 1),
            Labels = [0],
            Boundary = [],
        };
        var map = new CellMap(simplex, LagrangeElement.Of(dimension, 1));
        map.MoveTo(0);
        return map;
    }

    /// <summary>Writes the cofactors of a 3 × 3 matrix, and gives its determinant.</summary>
    public static double Cofactors(double[] t, double[] g)
    {
        for (int a = 0; a < 3; a++)
        {
            int u = 3 * ((a + 1) % 3);
            int v = 3 * ((a + 2) % 3);
            g[3 * a] = t[u + 1] * t[v + 2] - t[u + 2] * t[v + 1];
            g[3 * a + 1] = t[u + 2] * t[v] - t[u] * t[v + 2];
            g[3 * a + 2] = t[u] * t[v + 1] - t[u + 1] * t[v];
        }
        return t[0] * g[0] + t[1] * g[1] + t[2] * g[2];
    }

    /// <summary>The unit outward normal of the side opposite a vertex. Cells only.</summary>
    public double[] Normal(int side)
    {
        double[] normal = new double[_mesh.Dimension];
        double length = Outward(side, normal);
        return Array.ConvertAll(normal, x => x / length);
    }

    /// <summary>Cells only.</summary>
    public double SideMeasure(int side) =>
        _mesh.Dimension * Measure * Outward(side, stackalloc double[_mesh.Dimension]);

    /// <param name="side">The facet to map onto, or −1 for the cell itself.</param>
    public void MoveTo(int cell, int side = -1)
    {
        _cell = cell;
        IsCurved = _geometry.Order > 1 && _mesh.IsCurved(cell);
        Span<double> inCell = stackalloc double[_mesh.Corners];
        for (int node = 0; node < (IsCurved ? _geometry.Size : _geometry.Dimension + 1); node++)
        {
            if (IsCurved)
            {
                inCell.Clear();
                for (int v = 0; v <= _geometry.Dimension; v++)
                    inCell[Corner(v)] = _geometry.Nodes[node][v];
                _mesh.Locate(cell, inCell, _position);
            }
            else
            {
                _mesh.Point(_mesh.Cell(cell)[Corner(node)]).CopyTo(_position);
            }
            for (int axis = 0; axis < _mesh.Dimension; axis++)
            {
                _origin[axis] = node == 0 ? _position[axis] : _origin[axis];
                _nodes[axis * _geometry.Size + node] = _position[axis] - _origin[axis];
            }
        }
        if (!IsCurved)
            Differentiate(0);

        int Corner(int vertex) => side >= 0 && vertex >= side ? vertex + 1 : vertex;
    }

    /// <summary>Updates the derivatives of a curved map to a quadrature point.</summary>
    public void Evaluate(int point)
    {
        if (IsCurved)
            Differentiate(point);
    }

    /// <summary>Where to evaluate coefficients for a quadrature point.</summary>
    public ReadOnlySpan<double> Position(int point)
    {
        // A linear cell cuts across a curved interface, but must still see only its own side's values.
        if (!IsCurved && _mesh.IsCurved(_cell) && _geometry.Dimension == _mesh.Dimension)
        {
            _mesh.Locate(_cell, _rule.Points[point], _position);
            return _position.AsSpan(0, _mesh.Dimension);
        }
        double[] weights = IsCurved ? CurvedBasis.Values[point] : _rule.Points[point];
        for (int axis = 0; axis < _mesh.Dimension; axis++)
            _position[axis] = _origin[axis] + Spans.Dot(weights, _nodes.AsSpan(axis * _geometry.Size));
        return _position.AsSpan(0, _mesh.Dimension);
    }

    /// <summary>Writes minus the gradient of a barycentric coordinate, and gives its length.</summary>
    private double Outward(int side, Span<double> normal)
    {
        for (int axis = 0; axis < normal.Length; axis++)
            normal[axis] =
                side > 0
                    ? -Gradients[3 * (side - 1) + axis]
                    : Gradients[axis] + Gradients[3 + axis] + Gradients[6 + axis];
        return Math.Sqrt(Spans.Dot(normal, normal));
    }

    private void Differentiate(int point)
    {
        double[] t = Tangents;
        double[] g = Gradients;
        for (int a = 0; a < _geometry.Dimension; a++)
        {
            for (int axis = 0; axis < _mesh.Dimension; axis++)
            {
                t[3 * a + axis] = IsCurved
                    ? Spans.Dot(CurvedBasis.Derivatives[point][a], _nodes.AsSpan(axis * _geometry.Size))
                    : _nodes[axis * _geometry.Size + a + 1];
            }
        }
        if (_geometry.Dimension == 1)
        {
            Measure = Math.Sqrt(t[0] * t[0] + t[1] * t[1]);
            return;
        }

        // A triangle is completed to three dimensions by a unit normal, or measured by its cross product.
        t[8] = _mesh.Dimension == 2 ? 1 : t[8];
        double determinant = Cofactors(t, g);
        if (_geometry.Dimension < _mesh.Dimension)
        {
            Measure = Math.Sqrt(g[6] * g[6] + g[7] * g[7] + g[8] * g[8]) / 2;
            return;
        }
        for (int i = 0; i < g.Length; i++)
            g[i] /= determinant;
        Measure = Math.Abs(determinant) / (_mesh.Dimension == 2 ? 2 : 6);
        Orientation = determinant < 0 ? -1 : 1;
    }
}
