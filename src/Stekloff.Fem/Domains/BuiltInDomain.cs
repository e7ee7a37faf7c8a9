using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Domains;

/// <summary>A domain that a case can name instead of a mesh file.</summary>
/// <param name="CellStep">The cells along a side must be a multiple of this, to put mesh lines on the corners.</param>
internal abstract record BuiltInDomain(string Name, int Dimension, int CellStep, int DefaultCells)
{
    private static readonly double HalfRoot2 = Math.Sqrt(0.5);

    public static BuiltInDomain[] All { get; } =
    [
        new GridDomain("square", 2, 1, 64, -HalfRoot2, HalfRoot2),
        new GridDomain("l-shape", 2, 2, 64, -1, 1) { Removes = point => point[0] > 0 && point[1] < 0 },
        new GridDomain("slit", 2, 2, 64, -HalfRoot2, HalfRoot2) { HasSlit = true },
        new GridDomain("cross", 2, 3, 48, -1.5, 1.5)
        {
            Removes = point => Math.Abs(point[0]) > 0.5 && Math.Abs(point[1]) > 0.5,
        },
        new GridDomain("unit-square", 2, 1, 64, 0, 1),
        new RoundDomain("disk", 2, 64),
        new GridDomain("unit-cube", 3, 1, 8, 0, 1),
        new RoundDomain("ball", 3, 16),
        new GridDomain("fichera", 3, 2, 8, -1, 1) { Removes = point => point[0] > 0 && point[1] > 0 && point[2] > 0 },
    ];

    public static BuiltInDomain Named(string name) => All.Single(domain => domain.Name == name);

    /// <summary>The cells to start from when the method refines for itself.</summary>
    public int FewCells =>
        this is RoundDomain && Dimension == 2 ? 8
        : CellStep == 3 ? 3
        : this is RoundDomain || Dimension == 2 ? 4
        : 2;

    /// <summary>How many simplices <see cref="Build"/> would make.</summary>
    public abstract double CellCount(int cells);

    public abstract InputMesh Build(int cells, bool fallingDiagonal = false, double scale = 1);

    protected RawMesh StartMesh(params string[] boundaryNames)
    {
        var raw = new RawMesh(Name);
        raw.Simplices(Dimension).Tags.Names[1] = "domain";
        for (int i = 0; i < boundaryNames.Length; i++)
            raw.Simplices(Dimension - 1).Tags.Names[i + 1] = boundaryNames[i];
        return raw;
    }

    /// <summary>Tags each boundary facet by its vertices' coordinates.</summary>
    protected static InputMesh TagBoundary(InputMesh input, Func<double[], int> tagOf)
    {
        Mesh mesh = input.Mesh;
        foreach (ref BoundaryFacet facet in mesh.Boundary.AsSpan())
        {
            ReadOnlySpan<int> cell = mesh.Cell(facet.Cell);
            int tag = tagOf(
                Spans.Rows(mesh.Coordinates, mesh.Dimension, [.. cell[..facet.Side], .. cell[(facet.Side + 1)..]])
            );
            facet = facet with { Label = input.Boundaries.LabelOf(tag) };
        }
        return input;
    }
}
