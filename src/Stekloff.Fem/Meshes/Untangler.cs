namespace Stekloff.Fem.Meshes;

/// <summary>
/// Makes curved cells valid where bending the outline has folded them: by splitting those that have no inner edge to
/// give way, then by moving inner vertices and bending inner edges. What that cannot mend needs a finer mesh, or else a
/// straighter outline.
/// </summary>
internal sealed class Untangler(RawSimplices cells, List<Point3> points, BulgeTable bulges, int dimension)
{
    /// <summary>
    /// A cell whose Jacobian falls below this share of the straight one's converges slowly, or is folded.
    /// </summary>
    public const double LeastJacobian = 0.03;

    /// <summary>What bending aims for, so that cells end well clear of that.</summary>
    private const double GoodJacobian = 0.3;

    private const int MostSweeps = 20;

    /// <summary>A cell that this many sweeps have not mended needs another vertex.</summary>
    private const int SweepsPerSplit = 4;

    private readonly Dictionary<int, List<int>> _cellsAround = [];

    /// <summary>Gives the cells that stay invalid. It may add cells and points.</summary>
    public List<BlendedCell> Run()
    {
        List<int> invalid = Invalid(Indices.UpTo(cells.Count));
        if (invalid.Count == 0)
            return [];
        for (int slot = 0; slot < cells.Vertices.Count; slot++)
            Around(cells.Vertices[slot]).Add(slot / (dimension + 1));
        int fewest = invalid.Count;
        int lastGain = 0;
        for (int sweep = 0; sweep < MostSweeps && invalid.Count > 0 && sweep - lastGain < 2 * SweepsPerSplit; sweep++)
        {
            HashSet<int> touched = [.. invalid];
            foreach (int cell in invalid)
            {
                bool isStuck = sweep % SweepsPerSplit == SweepsPerSplit - 1 && Chords(cell).Count > 0;
                touched.UnionWith((sweep == 0 && IsPinned(cell)) || isStuck ? Split(cell) : []);
            }
            invalid = Invalid([.. touched.Order()]);
            foreach (
                int vertex in invalid
                    .SelectMany(Vertices)
                    .Distinct()
                    .Where(vertex => !bulges.IsOnOutline(vertex))
                    .ToList()
            )
                touched.UnionWith(MoveFor(vertex));
            invalid = Invalid([.. touched.Order()]);
            foreach (
                int[] edge in invalid
                    .SelectMany(FreeEdges)
                    .DistinctBy(edge => (long)edge.Min() << 32 | (uint)edge.Max())
                    .ToList()
            )
                touched.UnionWith(BendFor(edge));
            invalid = Invalid([.. touched.Order()]);
            (fewest, lastGain) = invalid.Count < fewest ? (invalid.Count, sweep) : (fewest, lastGain);
        }
        return invalid.ConvertAll(Cell);
    }

    /// <summary>
    /// The last resort, as at a cusp: halves the bulges of invalid cells until they are valid. Gives the outline's
    /// bulges that it changed, with how far it may have moved each.
    /// </summary>
    public Dictionary<Bulge, double> Straighten()
    {
        const int MostHalvings = 30;

        // At an apex the faces' bulges are to blame. They go first, since an edge's would move its other faces too.
        const int FacesAlone = 4;
        var moved = new Dictionary<Bulge, double>();
        List<int> invalid = Invalid(Indices.UpTo(cells.Count));
        for (int halvings = 0; halvings < MostHalvings && invalid.Count > 0; halvings++)
        {
            List<Bulge> culprits =
            [
                .. invalid.SelectMany(cell => bulges.On(Vertices(cell))).Select(placed => placed.Bulge).Distinct(),
            ];
            if (halvings < FacesAlone && dimension == 3)
                culprits.RemoveAll(bulge => bulge.Vertices.Length == 2);
            foreach (Bulge bulge in culprits)
            {
                if (bulge.IsOnOutline)
                    moved.TryAdd(bulge, bulge.Height());
                bulge.Coefficients = Array.ConvertAll(bulge.Coefficients, coefficient => 0.5 * coefficient);
            }
            invalid = Invalid([
                .. culprits.SelectMany(bulge => _cellsAround[bulge.Vertices[0]]).Union(invalid).Order(),
            ]);
        }
        return moved;
    }

    private int[] Vertices(int cell) => [.. cells.Vertices.GetRange(cell * (dimension + 1), dimension + 1)];

    private BlendedCell Cell(int cell) => new(Vertices(cell), points, bulges);

    private List<int> Invalid(int[] candidates) =>
        [.. Array.FindAll(candidates, cell => !(Cell(cell).LeastJacobian() >= LeastJacobian))];

    private IEnumerable<int[]> FreeEdges(int cell)
    {
        int[] vertices = Vertices(cell);
        return vertices
            .SelectMany((from, i) => vertices[..i].Select(to => new[] { from, to }))
            .Where(edge => bulges.Find(edge)?.IsOnOutline != true);
    }

    /// <summary>
    /// Whether all the edges at one of its vertices lie on the outline. On a smooth one, they are then coplanar.
    /// </summary>
    private bool IsPinned(int cell) =>
        Array.Exists(Vertices(cell), vertex => !FreeEdges(cell).Any(edge => edge.Contains(vertex)));

    /// <summary>
    /// A cell's inner edges that have both ends on the outline. They run close beneath it, and have little room.
    /// </summary>
    private List<int[]> Chords(int cell) =>
        [.. FreeEdges(cell).Where(edge => Array.TrueForAll(edge, bulges.IsOnOutline))];

    private List<int> Around(int vertex) =>
        _cellsAround.TryGetValue(vertex, out List<int>? list) ? list : _cellsAround[vertex] = [];

    /// <summary>
    /// Puts a new vertex in the middle of a cell's longest chord, or of the cell if it has none, and moves that to
    /// where it does most good. Gives the cells around it.
    /// </summary>
    private List<int> Split(int cell)
    {
        int[] divided = Chords(cell).MaxBy(edge => (points[edge[0]] - points[edge[1]]).Length) ?? Vertices(cell);
        int middle = points.Count;
        points.Add(1.0 / divided.Length * divided.Aggregate(default(Point3), (sum, vertex) => sum + points[vertex]));
        foreach (int parent in Around(divided[0]).FindAll(other => Array.TrueForAll(divided, Vertices(other).Contains)))
        {
            int[] vertices = Vertices(parent);
            foreach (int replaced in divided[1..])
            {
                int[] child = Array.ConvertAll(vertices, vertex => vertex == replaced ? middle : vertex);
                Array.ForEach(child, vertex => Around(vertex).Add(cells.Count));
                cells.Add(child, cells.Labels[parent], cells.Ids[parent]);
            }
            cells.Vertices[parent * (dimension + 1) + Array.IndexOf(vertices, divided[0])] = middle;
            Around(divided[0]).Remove(parent);
            Around(middle).Add(parent);
        }
        MoveFor(middle);
        return Around(middle);
    }

    /// <summary>Moves an inner vertex while that improves the worst cell around it, and gives those cells.</summary>
    private List<int> MoveFor(int vertex)
    {
        const int MostTrials = 12;
        List<int> around = Around(vertex);
        List<int> handedness = around.ConvertAll(cell => Math.Sign(Cell(cell).Shapeliness));

        // The worst of the cells, each by its straight shape times its least Jacobian. None may turn inside out.
        double Worst(out int place)
        {
            double worst = double.PositiveInfinity;
            place = 0;
            for (int k = 0; k < around.Count; k++)
            {
                BlendedCell cell = Cell(around[k]);
                double shape = handedness[k] * cell.Shapeliness;
                double quality = shape > 1e-4 ? shape * Math.Min(1, cell.LeastJacobian()) : double.NegativeInfinity;
                (worst, place) = quality < worst ? (quality, k) : (worst, place);
            }
            return worst;
        }
        double best = Worst(out int weakest);
        double share = 0.25;
        for (int trial = 0; trial < MostTrials && share > 0.01; trial++)
        {
            // Away from the worst cell's opposite side, or towards the middle of the neighbours, in turn.
            BlendedCell cell = Cell(around[weakest]);
            Point3 old = points[vertex];
            Point3 centre =
                1.0 / around.Count * around.Aggregate(default(Point3), (sum, each) => sum + Cell(each).Centre);
            Point3 away = cell.Width * cell.Gradients[Array.IndexOf(cell.Vertices, vertex)].Unit;
            points[vertex] = old + (trial % 3 == 0 ? 4 * share * (centre - old) : share * away);
            double worst = Worst(out int next);
            if (worst > best)
            {
                best = worst;
                weakest = next;
            }
            else
            {
                points[vertex] = old;
                share = trial % 3 == 0 ? share : share / 2;
            }
        }
        return around;
    }

    /// <summary>
    /// Bends an inner edge into the parabola that suits the cells around it best, and gives those cells.
    /// </summary>
    private List<int> BendFor(int[] edge)
    {
        // Each Jacobian is linear in the parabola's height, which is a vector.
        List<int> around = _cellsAround[edge[0]].FindAll(cell => Vertices(cell).Contains(edge[1]));
        List<double> jacobians = [];
        List<Point3> slopes = [];
        foreach (BlendedCell cell in around.ConvertAll(Cell))
        {
            int i = Array.IndexOf(cell.Vertices, edge[0]);
            int j = Array.IndexOf(cell.Vertices, edge[1]);
            foreach (double[] place in cell.Probes)
            {
                jacobians.Add(cell.Jacobian(place, out Point3[] cofactors));
                Point3 gradient = place[i] * cell.Gradients[j] + place[j] * cell.Gradients[i];
                slopes.Add(gradient.X * cofactors[0] + gradient.Y * cofactors[1] + gradient.Z * cofactors[2]);
            }
        }
        Point3 change = BestChange(jacobians, slopes, (points[edge[0]] - points[edge[1]]).Length);
        if (change.Length == 0)
            return [];
        Bulge bulge = bulges.Find(edge) ?? bulges.Add(new Bulge(edge));
        bulge.Coefficients = [(bulge.Coefficients.Length > 0 ? bulge.Coefficients[0] : default) + change];
        return around;
    }

    /// <summary>
    /// Lowers the sum of the fourth powers of the Jacobians' shortfalls, which the worst dominate, by Newton steps that
    /// are kept short.
    /// </summary>
    private static Point3 BestChange(List<double> jacobians, List<Point3> slopes, double length)
    {
        const int Steps = 5;
        const double Stiffness = 0.02;
        double Shortfall(int k, Point3 change) => Math.Max(0, GoodJacobian - jacobians[k] - slopes[k].Dot(change));
        double Penalty(Point3 change) => Indices.UpTo(slopes.Count).Sum(k => Math.Pow(Shortfall(k, change), 4));
        Point3 best = default;
        for (int steps = 0; steps < Steps; steps++)
        {
            int[] failing = Indices.Where(slopes.Count, k => Shortfall(k, best) > 0);
            double[] Column(int axis) =>
                [
                    .. failing.Select(k => Shortfall(k, best) * slopes[k][axis]),
                    .. Indices.UpTo(3).Select(a => a == axis ? Stiffness / length : 0),
                ];
            double[] right = [.. failing.Select(k => Math.Pow(Shortfall(k, best), 2)), 0, 0, 0];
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
