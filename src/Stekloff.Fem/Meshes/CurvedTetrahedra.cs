using System.Collections.Concurrent;
using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>Gives the tetrahedra inside a curved solid their nodes, from the solid's own map.</summary>
internal sealed class CurvedTetrahedra
{
    /// <summary>By order: at each point of a rule, the gradient of each node's basis function.</summary>
    private static readonly ConcurrentDictionary<int, Point3[][]> Gradients = new();

    private readonly RawSolid _solid;
    private readonly SolidGrid _grid;

    /// <summary>Each vertex's places in the unit cube. It has several where edges have collapsed.</summary>
    private readonly Dictionary<int, Point3[]> _places = [];

    /// <param name="centre">The number that stands for a vertex at its centre.</param>
    public CurvedTetrahedra(RawSolid solid, int centre)
    {
        _solid = solid;
        _grid = solid.Grid!;
        _places[centre] = [solid.Shape.Centre];
        foreach ((int corner, int vertex) in solid.Corners.Index())
            _places[vertex] = [.. _places.GetValueOrDefault(vertex, []), solid.Shape.Corners[corner]];
    }

    /// <summary>The place of the middle of a solid's quadrilateral face.</summary>
    public static Point3 MiddleOf(RawSolid solid, int[] face)
    {
        int[] corners = solid.Shape.Faces.First(each => VertexSet.Of(solid.Corners.At(each)) == VertexSet.Of(face));
        return Point3.Mean(solid.Shape.Corners.At(corners));
    }

    public void NoteCentre(int vertex, int[] face) => _places[vertex] = [MiddleOf(_solid, face)];

    /// <summary>A tetrahedron's nodes after its vertices, in the order of the lattice.</summary>
    public int[] NodesBetween(int[] vertices) => Array.ConvertAll(Places(vertices)[vertices.Length..], _grid.NodeAt);

    /// <summary>Whether a tetrahedron's Jacobian somewhere lacks the sign that it has with straight edges.</summary>
    public bool Folds(int[] vertices)
    {
        Point3[] nodes = Array.ConvertAll(Places(vertices), _grid.PositionAt);
        double straight = (nodes[1] - nodes[0]).Cross(nodes[2] - nodes[0]).Dot(nodes[3] - nodes[0]);
        foreach (Point3[] gradients in Gradients.GetOrAdd(_grid.Order, Tabulate))
        {
            Point3 alongX = default;
            Point3 alongY = default;
            Point3 alongZ = default;
            for (int node = 1; node < nodes.Length; node++)
            {
                Point3 offset = nodes[node] - nodes[0];
                alongX += gradients[node].X * offset;
                alongY += gradients[node].Y * offset;
                alongZ += gradients[node].Z * offset;
            }
            if (Math.Sign(straight) * alongX.Cross(alongY).Dot(alongZ) <= 0)
                return true;
        }
        return false;
    }

    /// <summary>At the points where <see cref="MeshChecks.RefuseTangledCells"/> will look.</summary>
    private static Point3[][] Tabulate(int order)
    {
        var element = LagrangeElement.Of(3, order, equispaced: true);
        return Array.ConvertAll(ReferenceIntegrals.Of(LagrangeElement.Of(3, order)).Rule.Points, point =>
        {
            double[][] slopes = Arrays.Of(3, axis => element.Derivatives(point, axis));
            return Arrays.Of(element.Size, node => new Point3(slopes[0][node], slopes[1][node], slopes[2][node]));
        });
    }

    private Point3[] Places(int[] vertices)
    {
        Point3[][] places = Array.ConvertAll(vertices, vertex => _places[vertex]);
        return Array.ConvertAll(Lattice.Of(3, _grid.Order).Points, weights =>
            new Point3(Blend(places, weights, 0), Blend(places, weights, 1), Blend(places, weights, 2))
        );
    }

    /// <summary>
    /// One coordinate of a lattice point. A vertex has no say along an edge that collapsed into it, which undoes the
    /// collapse: the sides of the tetrahedron then follow those of the solid.
    /// </summary>
    private static double Blend(Point3[][] places, int[] weights, int axis)
    {
        double sum = 0;
        double total = 0;
        for (int v = 0; v < weights.Length; v++)
        {
            double coordinate = places[v][0][axis];
            bool hasSay = true;
            foreach (Point3 place in places[v])
                hasSay &= place[axis] == coordinate;
            sum += hasSay ? weights[v] * coordinate : 0;
            total += hasSay ? weights[v] : 0;
        }
        return total > 0 ? sum / total : places[Array.FindIndex(weights, weight => weight > 0)][0][axis];
    }
}
