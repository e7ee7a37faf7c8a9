using Stekloff.Fem.Meshes;
using Stekloff.Spaces;

namespace Stekloff.Output.Reports;

/// <summary>
/// This rank's cells on a grid of pixels, with some functions' values there. A solid is cut by a horizontal plane.
/// </summary>
internal sealed class Raster
{
    /// <summary>In pixels, as wide as the page's figures.</summary>
    public const int Side = 320;

    /// <summary>Pixels left free at each edge, for curved sides that bulge beyond their vertices.</summary>
    private const int Border = 2;

    /// <summary>Where the box begins, given that pixels' centres are at whole numbers.</summary>
    private const double Origin = Border - 0.5;

    /// <summary>In pixels. A narrower cell would be all outline.</summary>
    private const double LeastOutlined = 3.5;

    /// <summary>In barycentric terms, so that rounding leaves no pixel out between two triangles.</summary>
    private const double Slack = 1e-7;

    /// <summary>A sample holds its pixel's two coordinates, and then its layers.</summary>
    private const int Coordinates = 2;

    /// <summary>Off the middle, where many eigenfunctions vanish, and off the planes of a regular mesh.</summary>
    private const double CutHeight = 0.5731;

    /// <summary>In pixels. Functions are taken as linear over this distance.</summary>
    private const double Spacing = 7;

    /// <summary>
    /// In pixels. Neighbours cut a curved side into different chords, and a gap between them would look like a flaw.
    /// </summary>
    private const double CurvedReach = 0.5;

    private readonly Space _space;
    private readonly Mesh _mesh;
    private readonly Box _box;
    private readonly List<Layer> _layers;
    private readonly double _pixelsPerUnit;

    /// <summary>
    /// By the parts that a whole triangle's side is cut into, the field's and the multiplier's basis at its points.
    /// </summary>
    private readonly double[]?[]?[,] _tables = new double[Side + 1, 2][][];

    private Raster(Space space, Box box, List<Layer> layers)
    {
        _space = space;
        _mesh = space.Mesh.Local;
        _box = box;
        _layers = layers;
        _pixelsPerUnit = (Side - 2 * Border) / Math.Max(box.High[0] - box.Low[0], box.High[1] - box.Low[1]);
        Width = 2 * Border + (int)Math.Round(_pixelsPerUnit * (box.High[0] - box.Low[0]));
        Height = 2 * Border + (int)Math.Round(_pixelsPerUnit * (box.High[1] - box.Low[1]));
        Cut = _mesh.Dimension == 3 ? box.Low[2] + CutHeight * (box.High[2] - box.Low[2]) : double.NaN;
        Cells = Spans.Filled(Width * Height, -1);
        IsLarge = new bool[_mesh.CellCount];
        Values = new float[Width * Height * layers.Count];
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The z of the plane, or NaN in 2D.</summary>
    public double Cut { get; }

    /// <summary>By pixel; −1 where this rank has none.</summary>
    public int[] Cells { get; }

    /// <summary>By cell, whether it is wide enough to be outlined.</summary>
    public bool[] IsLarge { get; }

    /// <summary>By pixel, then layer.</summary>
    public float[] Values { get; }

    public static Raster Draw(Space space, Box box, List<Layer> layers)
    {
        var raster = new Raster(space, box, layers);
        Mesh mesh = space.Mesh.Local;
        double[][] triangle =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            double[][] corners = mesh.Dimension == 2 ? triangle : raster.Section(cell);
            for (int k = 2; k < corners.Length; k++)
                raster.Paint(cell, corners[0], corners[k - 1], corners[k]);
        }
        return raster;
    }

    /// <summary>The barycentric corners, in order, of the polygon in which the plane meets a tetrahedron.</summary>
    private double[][] Section(int cell)
    {
        double Above(int v) => _mesh.Point(_mesh.Cell(cell)[v])[2] - Cut;
        if (Above(0) > 0 == Above(1) > 0 && Above(0) > 0 == Above(2) > 0 && Above(0) > 0 == Above(3) > 0)
            return [];
        var corners = new List<double[]>();
        for (int over = 0; over < _mesh.Corners; over++)
        {
            for (int under = 0; under < _mesh.Corners; under++)
            {
                if (!(Above(over) > 0) || Above(under) > 0)
                    continue;
                double[] corner = new double[_mesh.Corners];
                corner[under] = Above(over) / (Above(over) - Above(under));
                corner[over] = 1 - corner[under];
                corners.Add(corner);
            }
        }

        // A quadrilateral's corners are found row by row, and not around it.
        return corners.Count == 4 ? [corners[0], corners[1], corners[3], corners[2]] : [.. corners];
    }

    private void Project(int cell, ReadOnlySpan<double> point, Span<double> pixel)
    {
        Span<double> position = stackalloc double[3];
        _mesh.Locate(cell, point, position);
        pixel[0] = Origin + _pixelsPerUnit * (position[0] - _box.Low[0]);
        pixel[1] = Origin + _pixelsPerUnit * (_box.High[1] - position[1]);
    }

    private void Paint(int cell, double[] a, double[] b, double[] c)
    {
        Span<double> p = stackalloc double[6];
        Project(cell, a, p);
        Project(cell, b, p[2..]);
        Project(cell, c, p[4..]);
        double left = Least(p[0], p[2], p[4]);
        double right = Most(p[0], p[2], p[4]);
        double top = Least(p[1], p[3], p[5]);
        double bottom = Most(p[1], p[3], p[5]);
        if (Math.Ceiling(left) > right || Math.Ceiling(top) > bottom)
            return;
        double extent = Math.Max(right - left, bottom - top);
        IsLarge[cell] |= extent > LeastOutlined;
        int parts =
            _space is { PlotOrder: 1, FieldComponents: 1 }
            && !_mesh.IsCurved(cell)
            && _layers.TrueForAll(layer => layer.Lanes == 1)
                ? 1
                : 1 + (int)(extent / Spacing);
        int width = Coordinates + _layers.Count;
        int row = parts + 1;
        double[] samples = Sample(cell, a, b, c, parts);
        for (int i = 0; i < parts; i++)
        {
            for (int j = 0; i + j < parts; j++)
            {
                int first = (i * row + j) * width;
                Fill(cell, samples, first, first + width, first + row * width);
                if (i + j + 1 < parts)
                    Fill(cell, samples, first + (row + 1) * width, first + width, first + row * width);
            }
        }
    }

    /// <summary>For each point of a lattice on a triangle, its pixel coordinates and its layers.</summary>
    private double[] Sample(int cell, double[] a, double[] b, double[] c, int parts)
    {
        int width = Coordinates + _layers.Count;
        int row = parts + 1;
        double[] samples = new double[row * row * width];
        double[]?[] points = new double[row * row][];
        for (int k = 0; k < points.Length; k++)
        {
            (int i, int j) = Math.DivRem(k, row);
            if (i + j > parts)
                continue;
            double[] point = points[k] = new double[a.Length];
            for (int v = 0; v < point.Length; v++)
                point[v] = (i * b[v] + j * c[v] + (parts - i - j) * a[v]) / parts;
            Project(cell, point, samples.AsSpan(k * width));
        }

        // A solid's sections differ from cell to cell.
        if (_mesh.Dimension == 3)
            _tables[parts, 0] = _tables[parts, 1] = null;
        for (int l = 0; l < _layers.Count; l++)
        {
            Layer layer = _layers[l];
            double[]?[] basis = _tables[parts, layer.IsMultiplier ? 1 : 0] ??= Array.ConvertAll(points, point =>
                point is null ? null : layer.Basis.Values(point)
            );
            layer.Sample(cell, basis, samples.AsSpan(Coordinates + l), width);
        }
        return samples;
    }

    /// <summary>Fills the triangle whose samples start at a, b and c in s.</summary>
    private void Fill(int cell, double[] s, int a, int b, int c)
    {
        double bx = s[b] - s[a];
        double by = s[b + 1] - s[a + 1];
        double cx = s[c] - s[a];
        double cy = s[c + 1] - s[a + 1];
        double inverse = 1 / (bx * cy - cx * by);
        double reach = _mesh.IsCurved(cell) ? CurvedReach : 0;
        double Beyond(double x, double y) => Slack + reach * Math.Sqrt(x * x + y * y) * Math.Abs(inverse);
        double beyondU = Beyond(cx, cy);
        double beyondV = Beyond(bx, by);
        double beyondW = Beyond(cx - bx, cy - by);
        int left = Math.Max(0, (int)Math.Ceiling(Least(s[a], s[b], s[c]) - reach));
        int right = Math.Min(Width - 1, (int)(Most(s[a], s[b], s[c]) + reach));
        int top = Math.Max(0, (int)Math.Ceiling(Least(s[a + 1], s[b + 1], s[c + 1]) - reach));
        int bottom = Math.Min(Height - 1, (int)(Most(s[a + 1], s[b + 1], s[c + 1]) + reach));
        int count = _layers.Count;
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                double u = ((x - s[a]) * cy - (y - s[a + 1]) * cx) * inverse;
                double v = ((y - s[a + 1]) * bx - (x - s[a]) * by) * inverse;
                double w = 1 - u - v;
                if (!(u > -beyondU && v > -beyondV && w > -beyondW))
                    continue;
                if (Least(u, v, w) < -Slack)
                {
                    if (Cells[y * Width + x] >= 0)
                        continue;
                    u = Math.Max(u, 0);
                    v = Math.Max(v, 0);
                    w = Math.Max(w, 0);
                    double sum = u + v + w;
                    u /= sum;
                    v /= sum;
                    w /= sum;
                }

                Cells[y * Width + x] = cell;
                for (int l = 0; l < count; l++)
                    Values[(y * Width + x) * count + l] = (float)(
                        w * s[a + Coordinates + l] + u * s[b + Coordinates + l] + v * s[c + Coordinates + l]
                    );
            }
        }
    }

    private static double Least(double a, double b, double c) => Math.Min(a, Math.Min(b, c));

    private static double Most(double a, double b, double c) => Math.Max(a, Math.Max(b, c));
}
