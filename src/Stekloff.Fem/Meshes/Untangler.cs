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

    /// <summary>Beyond this, a finer mesh is the better cure.</summary>
    private const int MostSweeps = 20;

    /// <summary>A cell that this many sweeps have not mended needs another vertex.</summary>
    private const int SweepsPerSplit = 4;

    /// <summary>The sweeps that may pass with no gain: enough for two rounds of splitting.</summary>
    private const int Patience = 2 * SweepsPerSplit;

    /// <summary>They leave a billionth of a bulge.</summary>
    private const int MostHalvings = 30;

    /// <summary>
    /// At an apex the faces' bulges are to blame. They alone are halved this often, since an edge's would move its
    /// other faces too.
    /// </summary>
    private const int FacesAlone = 4;

    /// <summary>Of moves for one vertex in one sweep. Each looks at every probe of every cell around it.</summary>
    private const int MostTrials = 12;

    /// <summary>As a share of the worst cell's width. It is halved whenever a move away fails.</summary>
    private const double FirstMove = 0.25;

    /// <summary>A shorter move would hardly change a cell.</summary>
    private const double LeastMove = 0.01;

    /// <summary>One trial in so many goes towards the middle of the neighbours.</summary>
    private const int TrialsPerCentring = 3;

    /// <summary>A straight cell below this is as good as flat, and no move may make one.</summary>
    private const double LeastShapeliness = 1e-4;

    private readonly Dictionary<int, List<int>> _cellsAround = [];

    /// <summary>
    /// Cells as they were last seen. One is forgotten when its bulges or its vertices' numbers change.
    /// </summary>
    private readonly Dictionary<int, BlendedCell> _known = [];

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
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            invalid = Sweep(invalid, sweep);
            if (invalid.Count < fewest)
            {
                fewest = invalid.Count;
                lastGain = sweep;
            }
            if (invalid.Count == 0 || sweep + 1 - lastGain >= Patience)
                break;
        }
        return invalid.ConvertAll(Cell);
    }

    /// <summary>
    /// The last resort, as at a cusp: halves the bulges of invalid cells until they are valid. Gives the outline's
    /// bulges that it changed, with how far it may have moved each.
    /// </summary>
    public Dictionary<Bulge, double> Straighten()
    {
        var moved = new Dictionary<Bulge, double>();
        List<int> invalid = Invalid(Indices.UpTo(cells.Count));
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            if (invalid.Count == 0)
                break;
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
            _known.Clear();
            invalid = Invalid([
                .. culprits.SelectMany(bulge => _cellsAround[bulge.Vertices[0]]).Union(invalid).Order(),
            ]);
        }
        return moved;
    }

    /// <summary>Splits, moves and bends once for some invalid cells, and gives those that are invalid then.</summary>
    private List<int> Sweep(List<int> invalid, int sweep)
    {
        HashSet<int> touched = [.. invalid];
        foreach (int cell in invalid)
        {
            bool isStuck = sweep % SweepsPerSplit == SweepsPerSplit - 1 && Chords(cell).Count > 0;
            if (isStuck || (sweep == 0 && IsPinned(cell)))
                touched.UnionWith(Split(cell));
        }

        List<int> vertices = [.. Invalid([.. touched.Order()]).SelectMany(Vertices).Distinct()];
        vertices.RemoveAll(bulges.IsOnOutline);
        foreach (int vertex in vertices)
            touched.UnionWith(MoveFor(vertex));

        List<int[]> edges = [.. Invalid([.. touched.Order()]).SelectMany(FreeEdges).DistinctBy(EdgeKey)];
        foreach (int[] edge in edges)
            touched.UnionWith(BendFor(edge));
        return Invalid([.. touched.Order()]);
    }

    private long EdgeKey(int[] edge) => (long)edge.Min() * points.Count + edge.Max();

    private int[] Vertices(int cell) => [.. cells.Vertices.GetRange(cell * (dimension + 1), dimension + 1)];

    private BlendedCell Cell(int cell) =>
        _known[cell] = _known.GetValueOrDefault(cell)?.MovedTo(points) ?? new(Vertices(cell), points, bulges);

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
            _known.Remove(parent);
            Around(divided[0]).Remove(parent);
            Around(middle).Add(parent);
        }
        MoveFor(middle);
        return Around(middle);
    }

    /// <summary>Moves an inner vertex while that improves the worst cell around it, and gives those cells.</summary>
    private List<int> MoveFor(int vertex)
    {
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
                double quality =
                    shape > LeastShapeliness ? shape * Math.Min(1, cell.LeastJacobian()) : double.NegativeInfinity;
                if (quality < worst)
                {
                    worst = quality;
                    place = k;
                }
            }
            return worst;
        }
        double best = Worst(out int weakest);
        double share = FirstMove;
        for (int trial = 0; trial < MostTrials; trial++)
        {
            // Away from the worst cell's opposite side, or towards the middle of the neighbours, in turn.
            BlendedCell cell = Cell(around[weakest]);
            Point3 old = points[vertex];
            Point3 centre =
                1.0 / around.Count * around.Aggregate(default(Point3), (sum, each) => sum + Cell(each).Centre);
            Point3 away = cell.Width * cell.Gradients[Array.IndexOf(cell.Vertices, vertex)].Unit;
            bool centres = trial % TrialsPerCentring == 0;
            points[vertex] = old + (centres ? share / FirstMove * (centre - old) : share * away);
            double worst = Worst(out int next);
            if (worst > best)
            {
                best = worst;
                weakest = next;
            }
            else
            {
                points[vertex] = old;
                if (!centres)
                    share /= 2;
                if (share <= LeastMove)
                    break;
            }
        }
        return around;
    }

    /// <summary>
    /// Bends an inner edge into the parabola that suits the cells around it best, and gives those cells.
    /// </summary>
    private List<int> BendFor(int[] edge)
    {
        List<int> around = _cellsAround[edge[0]].FindAll(cell => Vertices(cell).Contains(edge[1]));
        Point3 change = EdgeBend.Best(edge, around.ConvertAll(Cell), (points[edge[0]] - points[edge[1]]).Length);
        if (change.Length == 0)
            return [];
        Bulge bulge = bulges.Find(edge) ?? bulges.Add(new Bulge(edge));
        bulge.Coefficients = [(bulge.Coefficients.Length > 0 ? bulge.Coefficients[0] : default) + change];
        around.ForEach(cell => _known.Remove(cell));
        return around;
    }
}
