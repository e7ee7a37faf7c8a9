namespace Stekloff.Fem.Meshes;

/// <summary>What a file or a built-in domain lists, before any checking: points in space and simplices of each dimension.</summary>
internal sealed class RawMesh(string source)
{
    private readonly RawSimplices[] _simplices = [new(), new(), new()];

    /// <summary>The name that messages use.</summary>
    public string Source => source;

    /// <summary>Three coordinates a point.</summary>
    public List<double> Points { get; } = [];

    public int PointCount => Points.Count / 3;

    public List<string> Warnings { get; } = [];

    public int Quadrilaterals { get; private set; }

    public RawSimplices Simplices(int dimension) => _simplices[dimension - 1];

    public void AddPoint(double x, double y, double z)
    {
        Points.Add(x);
        Points.Add(y);
        Points.Add(z);
    }

    /// <summary>Adds two triangles, cut along the shorter diagonal that lies inside.</summary>
    public void AddQuadrilateral(ReadOnlySpan<int> corners, int label, long id)
    {
        Quadrilaterals++;
        double[] Side(int from, int to) => [.. Enumerable.Range(0, 3).Select(axis => Points[3 * to + axis] - Points[3 * from + axis])];
        double Cost(int a, int b, int c, int d)
        {
            double[] diagonal = Side(a, c),
                left = Side(a, b),
                right = Side(a, d);
            double squared = Spans.Dot(diagonal, diagonal);
            bool separates = squared * Spans.Dot(left, right) < Spans.Dot(diagonal, left) * Spans.Dot(diagonal, right);
            return separates ? squared : double.PositiveInfinity;
        }
        int start =
            Cost(corners[1], corners[2], corners[3], corners[0]) < (1 - 1e-9) * Cost(corners[0], corners[1], corners[2], corners[3])
                ? 1
                : 0;
        Simplices(2).Add([corners[start], corners[start + 1], corners[start + 2]], label, id);
        Simplices(2).Add([corners[start], corners[start + 2], corners[(start + 3) % 4]], label, id);
    }
}

internal sealed class RawSimplices
{
    public List<int> Vertices { get; } = [];

    public List<int> Labels { get; } = [];

    /// <summary>The file's own element numbers, for messages.</summary>
    public List<long> Ids { get; } = [];

    public TagTable Tags { get; } = new();

    public List<RawCurvedCell> Curved { get; } = [];

    public int Count => Labels.Count;

    public void Add(ReadOnlySpan<int> vertices, int label, long id)
    {
        foreach (int vertex in vertices)
            Vertices.Add(vertex);
        Labels.Add(label);
        Ids.Add(id);
    }
}

/// <param name="Nodes">Its points, in the order of the lattice.</param>
internal sealed record RawCurvedCell(int Cell, int Order, int[] Nodes);
