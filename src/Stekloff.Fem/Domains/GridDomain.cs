using Stekloff.Fem.Meshes;

namespace Stekloff.Fem.Domains;

/// <summary>
/// A square or cube, less some of its grid boxes, with each box cut along one diagonal into simplices.
/// </summary>
internal sealed record GridDomain(string Name, int Dimension, int CellStep, int DefaultCells, double Low, double High)
    : BuiltInDomain(Name, Dimension, CellStep, DefaultCells)
{
    private const int InnerTag = 7;

    /// <summary>Whether the box with this centre is left out.</summary>
    public Func<double[], bool> Removes { get; init; } = _ => false;

    /// <summary>Cut along y = 0, x &gt; 0.</summary>
    public bool HasSlit { get; init; }

    /// <summary>The orders in which a simplex's vertices step along the axes.</summary>
    private int[][] Paths =>
        Dimension == 2
            ?
            [
                [0, 1],
                [1, 0],
            ]
            :
            [
                [0, 1, 2],
                [0, 2, 1],
                [1, 0, 2],
                [1, 2, 0],
                [2, 0, 1],
                [2, 1, 0],
            ];

    public override double CellCount(int cells) =>
        Boxes(CellStep).Count() * Paths.Length * Math.Pow((double)cells / CellStep, Dimension);

    public override InputMesh Build(int cells, bool fallingDiagonal = false, double scale = 1)
    {
        RawMesh raw = StartMesh("left", "right", "bottom", "top", "back", "front", HasSlit ? "slit" : "inner");
        int side = cells + 1;
        int middle = cells / 2;
        int gridPoints = (int)Math.Pow(side, Dimension);
        for (int point = 0; point < gridPoints; point++)
            raw.AddPoint(
                At(point % side, cells),
                At(point / side % side, cells),
                Dimension == 3 ? At(point / side / side, cells) : 0
            );
        for (int i = middle + 1; HasSlit && i <= cells; i++)
            raw.AddPoint(At(i, cells), At(middle, cells), 0);

        RawSimplices simplices = raw.Simplices(Dimension);
        int[] steps = [fallingDiagonal ? -1 : 1, side, side * side];
        int[] vertices = new int[Dimension + 1];
        int[][] paths = Paths;
        int label = simplices.Tags.LabelOf(1);
        int tip = middle * side + middle;
        foreach (int box in Boxes(cells))
        {
            bool belowSlit = HasSlit && box / side == middle - 1;
            foreach (int[] path in paths)
            {
                for (int v = 0, point = fallingDiagonal ? box + 1 : box; v <= Dimension; v++)
                {
                    point += v > 0 ? steps[path[v - 1]] : 0;
                    vertices[v] = belowSlit && point > tip ? gridPoints + point - tip - 1 : point;
                }
                simplices.Add(vertices, label, simplices.Count + 1);
            }
        }
        return TagBoundary(InputMesh.Build(raw, scale), facet => SideTag(Box.Around(facet, Dimension), scale));
    }

    private double At(double index, int cells) => (Low * (cells - index) + High * index) / cells;

    /// <summary>The grid number of each kept box's lowest corner.</summary>
    private IEnumerable<int> Boxes(int cells)
    {
        double[] centre = new double[3];
        for (int k = 0; k < (Dimension == 3 ? cells : 1); k++)
        {
            for (int j = 0; j < cells; j++)
            {
                for (int i = 0; i < cells; i++)
                {
                    (centre[0], centre[1], centre[2]) = (At(i + 0.5, cells), At(j + 0.5, cells), At(k + 0.5, cells));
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
            if (facet.High[axis] / scale < Low + 1e-9)
                return 2 * axis + 1;
            if (facet.Low[axis] / scale > High - 1e-9)
                return 2 * axis + 2;
        }
        return InnerTag;
    }
}
