using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Domains;

/// <summary>A domain that a case can name instead of a mesh file.</summary>
/// <param name="CellStep">The cells along a side must be a multiple of this, to put mesh lines on the corners.</param>
/// <param name="DefaultCells">The cells along a side, for a method that takes the mesh as it is.</param>
/// <param name="FewCells">The cells to start from when the method refines for itself.</param>
internal abstract record BuiltInDomain(string Name, int Dimension, int CellStep, int DefaultCells, int FewCells)
{
    private static readonly double HalfRoot2 = Math.Sqrt(0.5);

    public static BuiltInDomain[] All { get; } =
    [
        new GridDomain("square", Dimension: 2, CellStep: 1, DefaultCells: 64, FewCells: 4, -HalfRoot2, HalfRoot2),
        new GridDomain("l-shape", Dimension: 2, CellStep: 2, DefaultCells: 64, FewCells: 4, Low: -1, High: 1)
        {
            Removes = point => point[0] > 0 && point[1] < 0,
        },
        new GridDomain("slit", Dimension: 2, CellStep: 2, DefaultCells: 64, FewCells: 4, -HalfRoot2, HalfRoot2)
        {
            HasSlit = true,
        },
        new GridDomain("cross", Dimension: 2, CellStep: 3, DefaultCells: 48, FewCells: 3, Low: -1.5, High: 1.5)
        {
            Removes = point => Math.Abs(point[0]) > 0.5 && Math.Abs(point[1]) > 0.5,
        },
        new GridDomain("unit-square", Dimension: 2, CellStep: 1, DefaultCells: 64, FewCells: 4, Low: 0, High: 1),
        new RoundDomain("disk", Dimension: 2, DefaultCells: 64, FewCells: 8),
        new GridDomain("unit-cube", Dimension: 3, CellStep: 1, DefaultCells: 8, FewCells: 2, Low: 0, High: 1),
        new RoundDomain("ball", Dimension: 3, DefaultCells: 16, FewCells: 4),
        new GridDomain("fichera", Dimension: 3, CellStep: 2, DefaultCells: 8, FewCells: 2, Low: -1, High: 1)
        {
            Removes = point => point[0] > 0 && point[1] > 0 && point[2] > 0,
        },
    ];

    public static BuiltInDomain Named(string name) => All.Single(domain => domain.Name == name);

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
