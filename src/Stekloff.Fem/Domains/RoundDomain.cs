using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Domains;

/// <summary>The unit disk or ball, as the image of the subdivided diamond |x| + |y| + |z| ≤ 1.</summary>
internal sealed record RoundDomain(string Name, int Dimension, int DefaultCells, int FewCells)
    : BuiltInDomain(Name, Dimension, CellStep: 1, DefaultCells, FewCells)
{
    /// <summary>Of the rings, those that stay straight. The map onto circles is not smooth at the centre.</summary>
    private const double StraightShare = 0.25;

    /// <summary>
    /// The rings from about this share of the radius outwards are true circles, so a layer may end on one.
    /// </summary>
    private const double BlendedShare = 0.5;

    public override double CellCount(int cells) => Math.Pow(2.0 * Rings(cells), Dimension);

    public override InputMesh Build(int cells, bool fallingDiagonal = false, double scale = 1)
    {
        InputMesh diamond = Diamond(scale);
        int rings = Rings(cells);
        int straightRings = Math.Max(1, (int)(StraightShare * rings));
        int firstRound = Math.Max(straightRings + 1, (int)(BlendedShare * rings));
        var shape = new RadialShape(scale * straightRings / rings, scale * firstRound / rings);
        Mesh mesh = new Subdivision(Dimension, rings).Apply(diamond.Mesh);
        int[] patches = Arrays.Of(mesh.CellCount, cell =>
            Enumerable.Range(0, Dimension).Sum(axis => Math.Abs(mesh.Centroid(cell, axis))) < shape.StraightTo ? -1 : 0
        );
        double[] coordinates = [.. mesh.Coordinates];
        for (int vertex = 0; vertex < mesh.VertexCount; vertex++)
            shape.Bend(0, coordinates.AsSpan(vertex * Dimension, Dimension));
        mesh = mesh with { Coordinates = coordinates, Curvature = new Curvature(shape, mesh.Coordinates, patches) };
        return diamond with { Mesh = MeshParts.Extract(mesh, CellOrder.AlongCurve(mesh)) };
    }

    /// <summary>One simplex in each quadrant or octant.</summary>
    private InputMesh Diamond(double scale)
    {
        RawMesh raw = StartMesh("boundary");
        raw.AddPoint(0, 0, 0);
        for (int point = 0; point < 2 * Dimension; point++)
        {
            double sign = point % 2 == 0 ? 1 : -1;
            raw.AddPoint(point / 2 == 0 ? sign : 0, point / 2 == 1 ? sign : 0, point / 2 == 2 ? sign : 0);
        }
        RawSimplices simplices = raw.Simplices(Dimension);
        for (int orthant = 0; orthant < 1 << Dimension; orthant++)
            simplices.Add(
                [0, .. Enumerable.Range(0, Dimension).Select(axis => 1 + 2 * axis + (orthant >> axis & 1))],
                simplices.Tags.LabelOf(1),
                orthant + 1
            );
        return TagBoundary(InputMesh.Build(raw, scale), _ => 1);
    }

    private static int Rings(int cells) => Math.Max(2, cells / 2 + cells % 2);

    /// <summary>Leaves the diamonds up to one radius alone, and turns those from another into circles.</summary>
    private sealed record RadialShape(double StraightTo, double RoundFrom) : IShape
    {
        public int Order => IShape.SmoothOrder;

        public void Bend(int patch, Span<double> point)
        {
            double radius = 0;
            foreach (double x in point)
                radius += Math.Abs(x);
            if (radius <= StraightTo)
                return;
            double blend = Math.Min(1, (radius - StraightTo) / (RoundFrom - StraightTo));
            double factor = 1 + blend * (radius / Math.Sqrt(Spans.Dot(point, point)) - 1);
            foreach (ref double x in point)
                x *= factor;
        }
    }
}
