using System.Runtime.InteropServices;
using Stekloff.Distribution;
using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Output.Results;

/// <summary>
/// Finds the vertices of the input's boundary in a finer mesh, which keeps them all. Collective throughout.
/// </summary>
internal sealed class DrawnVertices
{
    /// <summary>Of the coordinates. Bending a mesh again leaves a vertex off by some roundings.</summary>
    private const double SamePlace = 100 * Rounding.OfCoordinate;

    private readonly Comm _comm;

    /// <summary>For each probe of this rank, its vertex.</summary>
    private readonly List<int> _vertices = [];

    public DrawnVertices(DistributedInput input, Space space)
    {
        _comm = space.Comm;
        Drawing = input.Drawing ?? BoundaryOf(input);
        Probes = new Probes(space);
        Mesh mesh = space.Mesh.Local;
        Probes.Table[] corners = Arrays.Of(mesh.Corners, corner =>
            Probes.TableAt([Arrays.Of(mesh.Corners, other => other == corner ? 1.0 : 0)])
        );

        // Each vertex goes to the first of the ranks with the best match.
        Match[] matches = Matches(mesh, SamePlace * (input.Box.Diagonal + input.Box.Centre.Length));
        double[] best = _comm.Max(Array.ConvertAll(matches, match => match.Agreement));
        double Claim(int vertex) =>
            best[vertex] > 0 && matches[vertex].Agreement == best[vertex] ? _comm.Size - _comm.Rank : 0;
        double[] claims = _comm.Max(Arrays.Of(matches.Length, Claim));
        foreach (int vertex in Indices.Where(matches.Length, vertex => claims[vertex] == _comm.Size - _comm.Rank))
        {
            Probes.Add(matches[vertex].Cell, corners[matches[vertex].Corner]);
            _vertices.Add(vertex);
        }
    }

    public Drawing Drawing { get; }

    public Probes Probes { get; }

    /// <summary>On the first rank, a row for each vertex of the drawing. One that no facet uses gets NaN.</summary>
    /// <param name="values">At the probes.</param>
    public double[] Gather(Block values)
    {
        int[] vertices = _comm.Send<int>([.. _vertices], _ => 0);
        double[] rows = values.GatherRows();
        int[] rowOf = Spans.Filled(Drawing.Vertices.Length, -1);
        foreach ((int row, int vertex) in vertices.Index())
            rowOf[vertex] = row;
        int lanes = values.Lanes;
        double Entry(int row, int lane) => row < 0 ? double.NaN : rows[row * lanes + lane];
        return Arrays.Of(_comm.IsRoot ? rowOf.Length * lanes : 0, k =>
            Entry(rowOf[Drawing.Originals[k / lanes]], k % lanes)
        );
    }

    private static Drawing BoundaryOf(DistributedInput input)
    {
        Mesh mesh = input.Local;
        List<KeyedPoint> own = [];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            foreach (int vertex in mesh.Cell(facet.Cell).ToArray().At(Drawing.CornersOf(mesh, facet)))
                own.Add(new KeyedPoint(mesh.Keys[vertex], Point3.Of(mesh.Point(vertex))));
        }
        KeyedPoint[] corners = input.Comm.GatherAll([.. own]);
        KeyedPoint[] vertices = [.. corners.DistinctBy(corner => corner.Key)];
        var numbers = Indices.UpTo(vertices.Length).ToDictionary(vertex => vertices[vertex].Key);
        return new Drawing(
            Array.ConvertAll(vertices, vertex => vertex.Place),
            Array.ConvertAll(corners, corner => numbers[corner.Key]),
            Indices.UpTo(vertices.Length)
        );
    }

    /// <summary>The two faces of a slit have vertices in the same places, and their normals tell those apart.</summary>
    private Match[] Matches(Mesh mesh, double reach)
    {
        var normals = new Point3?[Drawing.Vertices.Length];
        foreach (int[] facet in Drawing.Facets.Chunk(mesh.Dimension))
            Array.ForEach(facet, vertex => normals[vertex] = Drawing.Normal(Drawing.Vertices.At(facet)).Unit);
        var tree = new PointTree([.. MemoryMarshal.Cast<Point3, double>(Drawing.Vertices)], 3);
        var matches = new Match[normals.Length];
        List<int> found = [];
        foreach (BoundaryFacet facet in mesh.Boundary)
        {
            int[] corners = Drawing.CornersOf(mesh, facet);
            Point3[] places = Array.ConvertAll(corners, corner => Point3.Of(mesh.Point(mesh.Cell(facet.Cell)[corner])));
            for (int k = 0; k < corners.Length; k++)
            {
                var box = Box.Around([places[k]], reach);
                found.Clear();
                tree.Find([.. box.Low, .. box.High], found);
                foreach (int vertex in found)
                {
                    double agreement = 2 + normals[vertex]?.Dot(Drawing.Normal(places).Unit) ?? 0;
                    if (agreement > matches[vertex].Agreement)
                        matches[vertex] = new Match(agreement, facet.Cell, corners[k]);
                }
            }
        }
        return matches;
    }

    private readonly record struct KeyedPoint(long Key, Point3 Place);

    /// <param name="Agreement">Of the normals, from 1 to 3, or 0 for no match.</param>
    private readonly record struct Match(double Agreement, int Cell, int Corner);
}
