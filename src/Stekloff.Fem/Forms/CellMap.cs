using Stekloff.Fem.Elements;
using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Forms;

/// <summary>
/// The map from the reference simplex onto one cell or boundary facet at a time. A curved one is interpolated at the
/// element's own nodes, which keeps the element's order of convergence.
/// </summary>
internal sealed class CellMap(Mesh mesh, LagrangeElement element)
{
    private readonly ReferenceIntegrals _integrals = ReferenceIntegrals.Of(element);

    /// <summary>By axis, then node; relative to the first, so that a mesh far from the origin loses no digits.</summary>
    private readonly double[] _nodes = new double[3 * element.Size];
    private readonly double[] _origin = new double[3];
    private readonly double[] _position = new double[3];

    public bool IsCurved { get; private set; }

    /// <summary>Row a, of three entries, is the derivative of the map along reference axis a.</summary>
    public double[] Tangents { get; } = new double[9];

    /// <summary>Row a, of three entries, is the gradient of reference coordinate a. Cells only.</summary>
    public double[] Gradients { get; } = new double[9];

    /// <summary>The measure that the simplex would have if the map were affine from here.</summary>
    public double Measure { get; private set; }

    /// <summary>+1 or −1, by the handedness of the map. Cells only.</summary>
    public int Orientation { get; private set; }

    /// <param name="side">The facet to map onto, or −1 for the cell itself.</param>
    public void MoveTo(int cell, int side = -1)
    {
        IsCurved = element.Order > 1 && mesh.IsCurved(cell);
        Span<double> inCell = stackalloc double[mesh.Corners];
        for (int node = 0; node < (IsCurved ? element.Size : element.Dimension + 1); node++)
        {
            if (IsCurved)
            {
                inCell.Clear();
                for (int v = 0; v <= element.Dimension; v++)
                    inCell[Corner(v)] = element.Nodes[node][v];
                mesh.Locate(cell, inCell, _position);
            }
            else
            {
                mesh.Point(mesh.Cell(cell)[Corner(node)]).CopyTo(_position);
            }
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                _origin[axis] = node == 0 ? _position[axis] : _origin[axis];
                _nodes[axis * element.Size + node] = _position[axis] - _origin[axis];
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

    public ReadOnlySpan<double> Position(int point)
    {
        double[] weights = IsCurved ? _integrals.Values[point] : _integrals.Rule.Points[point];
        for (int axis = 0; axis < mesh.Dimension; axis++)
            _position[axis] = _origin[axis] + Spans.Dot(weights, _nodes.AsSpan(axis * element.Size));
        return _position.AsSpan(0, mesh.Dimension);
    }

    private void Differentiate(int point)
    {
        double[] t = Tangents, g = Gradients;
        for (int a = 0; a < element.Dimension; a++)
        {
            for (int axis = 0; axis < mesh.Dimension; axis++)
            {
                t[3 * a + axis] = IsCurved
                    ? Spans.Dot(_integrals.Derivatives[point][a], _nodes.AsSpan(axis * element.Size))
                    : _nodes[axis * element.Size + a + 1];
            }
        }
        if (element.Dimension == 1)
        {
            Measure = Math.Sqrt(t[0] * t[0] + t[1] * t[1]);
            return;
        }

        // A triangle is completed to three dimensions by a unit normal, or measured by its cross product.
        t[8] = mesh.Dimension == 2 ? 1 : t[8];
        for (int a = 0; a < 3; a++)
        {
            int u = 3 * ((a + 1) % 3), v = 3 * ((a + 2) % 3);
            g[3 * a] = t[u + 1] * t[v + 2] - t[u + 2] * t[v + 1];
            g[3 * a + 1] = t[u + 2] * t[v] - t[u] * t[v + 2];
            g[3 * a + 2] = t[u] * t[v + 1] - t[u + 1] * t[v];
        }
        if (element.Dimension < mesh.Dimension)
        {
            Measure = Math.Sqrt(g[6] * g[6] + g[7] * g[7] + g[8] * g[8]) / 2;
            return;
        }
        double determinant = t[0] * g[0] + t[1] * g[1] + t[2] * g[2];
        for (int i = 0; i < g.Length; i++)
            g[i] /= determinant;
        Measure = Math.Abs(determinant) / (mesh.Dimension == 2 ? 2 : 6);
        Orientation = determinant < 0 ? -1 : 1;
    }
}
