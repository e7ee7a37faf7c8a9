using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// What a file or a built-in domain lists, before any checking: points in space and simplices of each dimension.
/// </summary>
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

    /// <summary>Where the cells are straight but the geometry is not, the pieces that show its shape.</summary>
    public List<OutlinePiece> Outline { get; } = [];

    /// <summary>The dimension of the geometry behind the mesh, where the file tells.</summary>
    public int GeometryDimension { get; set; }

    /// <summary>The geometry's curves, surfaces and volumes that have no elements in the file.</summary>
    public List<GeometryPart> EmptyParts { get; } = [];

    public RawSimplices Simplices(int dimension) => _simplices[dimension - 1];

    public void AddPoint(double x, double y, double z)
    {
        Points.Add(x);
        Points.Add(y);
        Points.Add(z);
    }

    /// <summary>Gives a quadrilateral with four corners and four middles its centre, as a ninth node.</summary>
    public int[] WithCentre(ReadOnlySpan<int> nodes)
    {
        double[] centre = new double[3];
        for (int k = 0; k < nodes.Length; k++)
            Spans.AddScaled(centre, k < 4 ? -0.25 : 0.5, [.. Points.GetRange(3 * nodes[k], 3)]);
        AddPoint(centre[0], centre[1], centre[2]);
        return [.. nodes, PointCount - 1];
    }

    /// <summary>Adds two triangles, cut along the shorter diagonal that lies inside.</summary>
    /// <param name="grid">For a curved one, its nodes row by row, from the first corner towards the second.</param>
    public void AddQuadrilateral(ReadOnlySpan<int> corners, int label, long id, int[]? grid = null)
    {
        Quadrilaterals++;
        double[] Side(int from, int to) =>
            [.. Enumerable.Range(0, 3).Select(axis => Points[3 * to + axis] - Points[3 * from + axis])];
        double Cost(int a, int b, int c, int d)
        {
            double[] diagonal = Side(a, c);
            double[] left = Side(a, b);
            double[] right = Side(a, d);
            double squared = Spans.Dot(diagonal, diagonal);
            bool separates = squared * Spans.Dot(left, right) < Spans.Dot(diagonal, left) * Spans.Dot(diagonal, right);
            return separates ? squared : double.PositiveInfinity;
        }
        int start =
            Cost(corners[1], corners[2], corners[3], corners[0])
            < (1 - 1e-9) * Cost(corners[0], corners[1], corners[2], corners[3])
                ? 1
                : 0;
        foreach (
            int[] half in (int[][])
                [
                    [start, start + 1, start + 2],
                    [start, start + 2, (start + 3) % 4],
                ]
        )
        {
            if (grid is not null)
                Simplices(2).Curved.Add(CurvedHalf(grid, half));
            Simplices(2).Add([corners[half[0]], corners[half[1]], corners[half[2]]], label, id);
        }
    }

    /// <summary>The nodes of a triangle on three of a quadrilateral's corners are among those of its grid.</summary>
    private RawCurvedCell CurvedHalf(int[] grid, int[] corners)
    {
        int order = (int)Math.Round(Math.Sqrt(grid.Length)) - 1;
        int[] offsets = [0, 1, order + 2, order + 1];
        int Node(int[] weights) => grid[Indices.UpTo(3).Sum(v => weights[v] * offsets[corners[v]])];
        return new RawCurvedCell(Simplices(2).Count, order, Array.ConvertAll(Lattice.Of(2, order).Points, Node));
    }
}

/// <summary>A curve, surface or volume of a geometry, by its number there.</summary>
internal sealed record GeometryPart(int Dimension, int Number)
{
    public static string Kind(int dimension) =>
        dimension == 3 ? "Volume"
        : dimension == 2 ? "Surface"
        : "Curve";

    /// <summary>Such as "Volume 1" or "Surface 3, 4".</summary>
    public static string Describe(List<GeometryPart> parts) =>
        $"{Kind(parts[0].Dimension)} "
        + $"{string.Join(", ", parts.Take(12).Select(part => part.Number))}{(parts.Count > 12 ? ", …" : "")}";
}

internal sealed class RawSimplices
{
    public List<int> Vertices { get; } = [];

    public List<int> Labels { get; } = [];

    /// <summary>The file's own element numbers, for messages.</summary>
    public List<long> Ids { get; } = [];

    public TagTable Tags { get; } = new();

    public List<RawCurvedCell> Curved { get; } = [];

    /// <summary>Each one's part of the geometry, where that is kept.</summary>
    public List<int> Entities { get; } = [];

    public int Count => Labels.Count;

    /// <summary>For those that were added since the last call.</summary>
    public void NoteEntity(int entity) => Entities.AddRange(Spans.Filled(Count - Entities.Count, entity));

    /// <summary>Leaves only the straight simplices that pass a test of their number.</summary>
    public void Keep(Predicate<int> test)
    {
        int[] kept = Indices.Where(Count, test);
        int[] vertices = Spans.Rows([.. Vertices], Vertices.Count / Count, kept);
        int[] labels = Spans.Rows([.. Labels], 1, kept);
        long[] ids = Spans.Rows([.. Ids], 1, kept);
        Vertices.Clear();
        Vertices.AddRange(vertices);
        Labels.Clear();
        Labels.AddRange(labels);
        Ids.Clear();
        Ids.AddRange(ids);
        Entities.Clear();
    }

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
