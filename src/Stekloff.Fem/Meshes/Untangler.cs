namespace Stekloff.Fem.Meshes;

/// <summary>
/// Makes curved cells valid where bending the outline has folded them: by splitting those that have no inner edge to
/// give way, then by bending inner edges. What that cannot mend needs a finer mesh, or else a straighter outline.
/// </summary>
internal sealed class Untangler(RawSimplices cells, List<Point3> points, BulgeTable bulges, int dimension)
{
    /// <summary>A cell whose Jacobian falls below this share of the straight one's converges slowly, or is folded.</summary>
    public const double LeastJacobian = 0.1;

    /// <summary>What bending aims for, so that cells end well clear of that.</summary>
    private const double GoodJacobian = 0.35;

    private const int MostSweeps = 12;

    private readonly Dictionary<int, List<int>> _cellsAround = [];
    private Point3[] _points = [.. points];

    /// <summary>Gives the cells that stay invalid. It may add cells and points.</summary>
    public List<BlendedCell> Run()
    {
        List<int> invalid = Invalid(Spans.Sequence(cells.Count));
        if (invalid.Count == 0)
            return [];
        int before = cells.Count;
        invalid.FindAll(IsPinned).ForEach(Split);
        _points = [.. points];
        for (int slot = 0; slot < cells.Vertices.Count; slot++)
        {
            int vertex = cells.Vertices[slot];
            (_cellsAround.TryGetValue(vertex, out List<int>? list) ? list : _cellsAround[vertex] = []).Add(slot / (dimension + 1));
        }
        invalid = Invalid([.. invalid, .. Enumerable.Range(before, cells.Count - before)]);
        for (int sweep = 0; sweep < MostSweeps && invalid.Count > 0; sweep++)
        {
            HashSet<int> touched = [.. invalid];
            foreach (int[] edge in invalid.SelectMany(FreeEdges).DistinctBy(edge => (long)edge.Min() << 32 | (uint)edge.Max()).ToList())
                touched.UnionWith(BendFor(edge));
            invalid = Invalid([.. touched.Order()]);
        }
        return invalid.ConvertAll(Cell);
    }

    /// <summary>
    /// The last resort, as at a cusp: halves the bulges of invalid cells until they are valid. Gives the outline's bulges
    /// that it changed, with how far it may have moved each.
    /// </summary>
    public Dictionary<Bulge, double> Straighten()
    {
        const int MostHalvings = 30;
        var moved = new Dictionary<Bulge, double>();
        List<int> invalid = Invalid(Spans.Sequence(cells.Count));
        for (int halvings = 0; halvings < MostHalvings && invalid.Count > 0; halvings++)
        {
            List<Bulge> culprits = [.. invalid.SelectMany(cell => bulges.On(Vertices(cell))).Select(placed => placed.Bulge).Distinct()];
            foreach (Bulge bulge in culprits)
            {
                if (bulge.IsOnOutline)
                    moved.TryAdd(bulge, bulge.Coefficients.Sum(coefficient => coefficient.Length) / 4);
                bulge.Coefficients = Array.ConvertAll(bulge.Coefficients, coefficient => 0.5 * coefficient);
            }
            invalid = Invalid([.. culprits.SelectMany(bulge => _cellsAround[bulge.Vertices[0]]).Distinct().Order()]);
        }
        return moved;
    }

    private int[] Vertices(int cell) => [.. cells.Vertices.GetRange(cell * (dimension + 1), dimension + 1)];

    private BlendedCell Cell(int cell) => new(Vertices(cell), _points, bulges);

    private List<int> Invalid(int[] candidates) => [.. Array.FindAll(candidates, cell => !(Cell(cell).LeastJacobian() >= LeastJacobian))];

    private IEnumerable<int[]> FreeEdges(int cell)
    {
        int[] vertices = Vertices(cell);
        return vertices
            .SelectMany((from, i) => vertices[..i].Select(to => new[] { from, to }))
            .Where(edge => bulges.Find(edge)?.IsOnOutline != true);
    }

    /// <summary>Whether all the edges at one of its vertices lie on the outline. On a smooth one, they are then coplanar.</summary>
    private bool IsPinned(int cell) =>
        Array.Exists(Vertices(cell), vertex => !FreeEdges(cell).Any(edge => edge.Contains(vertex)));

    /// <summary>Joins each side to the centre, which gives every vertex an inner edge.</summary>
    private void Split(int cell)
    {
        int[] vertices = Vertices(cell);
        points.Add(Cell(cell).Centre);
        cells.Vertices[cell * (dimension + 1)] = points.Count - 1;
        for (int side = 1; side <= dimension; side++)
            cells.Add([.. vertices[..side], points.Count - 1, .. vertices[(side + 1)..]], cells.Labels[cell], cells.Ids[cell]);
    }

    /// <summary>Bends an inner edge into the parabola that suits the cells around it best, and gives those cells.</summary>
    private List<int> BendFor(int[] edge)
    {
        // Each Jacobian is linear in the parabola's height, which is a vector.
        List<int> around = _cellsAround[edge[0]].FindAll(cell => Vertices(cell).Contains(edge[1]));
        List<double> jacobians = [];
        List<Point3> slopes = [];
        foreach (BlendedCell cell in around.ConvertAll(Cell))
        {
            (int i, int j) = (Array.IndexOf(cell.Vertices, edge[0]), Array.IndexOf(cell.Vertices, edge[1]));
            foreach (double[] place in cell.Probes)
            {
                jacobians.Add(cell.Jacobian(place, out Point3[] cofactors));
                Point3 gradient = place[i] * cell.Gradients[j] + place[j] * cell.Gradients[i];
                slopes.Add(gradient.X * cofactors[0] + gradient.Y * cofactors[1] + gradient.Z * cofactors[2]);
            }
        }
        Point3 change = BestChange(jacobians, slopes, (_points[edge[0]] - _points[edge[1]]).Length);
        if (change.Length == 0)
            return [];
        Bulge bulge = bulges.Find(edge) ?? bulges.Add(new Bulge(edge));
        bulge.Coefficients = [(bulge.Coefficients.Length > 0 ? bulge.Coefficients[0] : default) + change];
        return around;
    }

    /// <summary>Lowers the sum of the Jacobians' squared shortfalls, by Gauss–Newton steps that are kept short.</summary>
    private static Point3 BestChange(List<double> jacobians, List<Point3> slopes, double length)
    {
        const int Steps = 4;
        const double Stiffness = 0.3;
        double Shortfall(int k, Point3 change) => Math.Max(0, GoodJacobian - jacobians[k] - slopes[k].Dot(change));
        double Penalty(Point3 change) => Spans.Sequence(slopes.Count).Sum(k => Math.Pow(Shortfall(k, change), 2));
        Point3 best = default;
        for (int steps = 0; steps < Steps; steps++)
        {
            int[] failing = Array.FindAll(Spans.Sequence(slopes.Count), k => Shortfall(k, best) > 0);
            double[] Column(int axis) => [.. failing.Select(k => slopes[k][axis]), .. Spans.Sequence(3).Select(a => a == axis ? Stiffness / length : 0)];
            double[] right = [.. failing.Select(k => Shortfall(k, best)), 0, 0, 0];
            var step = Point3.Of(LeastSquares.Solve([Column(0), Column(1), Column(2)], right)[0]);
            while (step.Length > 1e-6 * length && Penalty(best + step) >= Penalty(best))
                step = 0.5 * step;
            if (!(step.Length > 1e-6 * length))
                break;
            best += step;
        }
        return best;
    }
}
