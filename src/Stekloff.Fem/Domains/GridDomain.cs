using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Domains;

/// <summary>
/// A square or cube, less some of its grid boxes, with each box cut along one diagonal into simplices.
/// </summary>
internal sealed record GridDomain(
    string Name,
    int Dimension,
    int CellStep,
    int DefaultCells,
    int FewCells,
    double Low,
    double High
) : BuiltInDomain(Name, Dimension, CellStep, DefaultCells, FewCells)
{
    /// <summary>After the tags of the six sides.</summary>
    private const int InnerTag = 7;

    /// <summary>A facet this near a side lies on it. That is above rounding, and below any cell's width.</summary>
    private const double OnSide = 1e-9;

    /// <summary>The orders in which a triangle's vertices step along the axes.</summary>
    private static readonly int[][] PathsInSquare =
    [
        [0, 1],
        [1, 0],
    ];

    private static readonly int[][] PathsInCube =
    [
        [0, 1, 2],
        [0, 2, 1],
        [1, 0, 2],
        [1, 2, 0],
        [2, 0, 1],
        [2, 1, 0],
    ];

    /// <summary>Whether the box with this centre is left out.</summary>
    public Func<double[], bool> Removes { get; init; } = _ => false;

    /// <summary>Cut along y = 0, x &gt; 0.</summary>
    public bool HasSlit { get; init; }

    private int[][] Paths => Dimension == 2 ? PathsInSquare : PathsInCube;

    public override double CellCount(int cells) =>
        Boxes(CellStep).Count() * Paths.Length * Math.Pow((double)cells / CellStep, Dimension);

    public override InputMesh Build(int cells, bool fallingDiagonal = false, double scale = 1)
    {
        RawMesh raw = StartMesh("left", "right", "bottom", "top", "back", "front", HasSlit ? "slit" : "inner");
        AddPoints(raw, cells);
        AddSimplices(raw.Simplices(Dimension), cells, fallingDiagonal);
        return TagBoundary(InputMesh.Build(raw, scale), facet => SideTag(Box.Around(facet, Dimension), scale));
    }

    private int GridPoints(int cells) => (int)Math.Pow(cells + 1, Dimension);

    /// <summary>The grid, and then a second copy of the points along the slit, for its lower side.</summary>
    private void AddPoints(RawMesh raw, int cells)
    {
        int side = cells + 1;
        int gridPoints = GridPoints(cells);
        for (int point = 0; point < gridPoints; point++)
        {
            double z = Dimension == 3 ? At(point / side / side, cells) : 0;
            raw.AddPoint(At(point % side, cells), At(point / side % side, cells), z);
        }
        if (!HasSlit)
            return;
        int middle = cells / 2;
        for (int i = middle + 1; i <= cells; i++)
            raw.AddPoint(At(i, cells), At(middle, cells), 0);
    }

    private void AddSimplices(RawSimplices simplices, int cells, bool fallingDiagonal)
    {
        int side = cells + 1;
        int middle = cells / 2;
        int tip = middle * side + middle;
        int firstCopy = GridPoints(cells);
        int[] steps = [fallingDiagonal ? -1 : 1, side, side * side];
        int[] vertices = new int[Dimension + 1];
        int[][] paths = Paths;
        int label = simplices.Tags.LabelOf(1);
        foreach (int box in Boxes(cells))
        {
            bool belowSlit = HasSlit && box / side == middle - 1;
            foreach (int[] path in paths)
            {
                int point = fallingDiagonal ? box + 1 : box;
                for (int v = 0; v <= Dimension; v++)
                {
                    if (v > 0)
                        point += steps[path[v - 1]];
                    vertices[v] = belowSlit && point > tip ? firstCopy + point - tip - 1 : point;
                }
                simplices.Add(vertices, label, simplices.Count + 1);
            }
        }
    }

    private double At(double index, int cells) => (Low * (cells - index) + High * index) / cells;

    /// <summary>The grid number of each kept box's lowest corner.</summary>
    private IEnumerable<int> Boxes(int cells)
    {
        double[] centre = new double[3];
        int layers = Dimension == 3 ? cells : 1;
        for (int k = 0; k < layers; k++)
        {
            for (int j = 0; j < cells; j++)
            {
                for (int i = 0; i < cells; i++)
                {
                    centre[0] = At(i + 0.5, cells);
                    centre[1] = At(j + 0.5, cells);
                    centre[2] = At(k + 0.5, cells);
                    if (!Removes(centre))
                        yield return (k * (cells + 1) + j) * (cells + 1) + i;
                }
            }
        }
    }

    private int SideTag(Box facet, double scale)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            if (facet.High[axis] / scale < Low + OnSide)
                return 2 * axis + 1;
            if (facet.Low[axis] / scale > High - OnSide)
                return 2 * axis + 2;
        }
        return InnerTag;
    }
}
