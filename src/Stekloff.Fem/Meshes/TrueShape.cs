namespace Stekloff.Fem.Meshes;

/// <summary>How far a mesh's outline may lie from its geometry, on average over the worst curve or surface.</summary>
/// <param name="Relative">The same over that curve's or surface's own size.</param>
internal sealed record ShapeError(double Distance, double Relative)
{
    public static ShapeError None { get; } = new(0, 0);
}

/// <summary>A place where the mesher should make cells no wider than this.</summary>
/// <param name="Grading">How quickly they may grow away from it, for each unit of distance.</param>
internal sealed record SizeWish(Point3 Place, double Width, double Grading = 0.9);

/// <summary>
/// Puts a straight mesh on the geometry that it came from, and says where a finer mesh would do that better.
/// </summary>
internal sealed class TrueShape
{
    private readonly Outline _outline;
    private readonly List<BlendedCell> _invalid;
    private readonly List<PieceError> _errors;
    private readonly int _dimension;

    /// <summary>It may add cells to the raw mesh, and move its inner vertices.</summary>
    /// <param name="coordinates">Of the raw mesh's points, in the unit and the axes of the case.</param>
    public TrueShape(RawMesh raw, double[] coordinates, int dimension)
    {
        _dimension = dimension;
        List<Point3> points =
        [
            .. Indices
                .UpTo(raw.PointCount)
                .Select(point => Point3.Of(coordinates.AsSpan(point * dimension, dimension))),
        ];
        RawSimplices cells = raw.Simplices(dimension);
        _outline = new Outline([.. points], raw.Outline, dimension);
        Coordinates = coordinates;
        _errors = _outline.Errors;
        _invalid = [];
        if (!_outline.IsCurved)
            return;

        if (dimension == 3)
            GradingWishes = AroundSmallBodies(cells, points);
        var untangler = new Untangler(cells, points, _outline.Bulges, dimension);
        _invalid = untangler.Run();
        if (_invalid.Count > 0)
        {
            Dictionary<Bulge, double> moved = untangler.Straighten();
            double Moved(PieceError error) =>
                _outline.Bulges.On(error.Piece.Vertices).Sum(placed => moved.GetValueOrDefault(placed.Bulge));
            _errors = _errors.ConvertAll(error => error with { Distance = error.Distance + Moved(error) });
        }
        Coordinates = [.. points.SelectMany(point => Indices.UpTo(dimension).Select(axis => point[axis]))];
        Curvature = BlendedShape.From(_outline.Bulges, [.. cells.Vertices], points, Coordinates, dimension);
    }

    /// <summary>Of the raw mesh's points, and of any that were added.</summary>
    public double[] Coordinates { get; }

    public Curvature? Curvature { get; }

    /// <summary>
    /// For small cavities and inclusions that needles join to far larger cells. Bisection mends those slowly.
    /// </summary>
    public List<SizeWish> GradingWishes { get; } = [];

    /// <inheritdoc cref="Outline.IsFreeForm"/>
    public bool IsFreeForm => _outline.IsFreeForm;

    /// <summary>Whether the outline had to be moved off the geometry for its cells to be valid.</summary>
    public bool IsStraightened => _invalid.Count > 0;

    public ShapeError Error
    {
        get
        {
            ShapeError worst = ShapeError.None;
            foreach (List<PieceError> entity in Entities(_errors))
            {
                double mean = entity.Sum(error => Measure(error) * error.Distance) / entity.Sum(Measure);
                worst = new ShapeError(Math.Max(worst.Distance, mean), Math.Max(worst.Relative, mean / Size(entity)));
            }
            return worst;
        }
    }

    /// <summary>Where smaller cells are needed, for all to be valid and for the outline to be accurate.</summary>
    /// <param name="accuracy">The mean distance that each curve or surface may have, relative to its size.</param>
    public List<SizeWish> Wishes(double accuracy)
    {
        // A cell's bulge falls with the square of its width, and its thickness at worst not at all.
        double share = _dimension == 2 ? 0.5 : 0.35;
        List<SizeWish> wishes = _invalid.ConvertAll(cell => new SizeWish(cell.Centre, share * cell.Width));
        foreach (List<PieceError> entity in Entities(_outline.Errors))
        {
            // The worst pieces, until the rest hold half of what is allowed. A kink in the curvature leaves an error
            // like the square of the width, and anything smoother leaves far less.
            double allowed = accuracy * Size(entity) * entity.Sum(Measure);
            double total = entity.Sum(error => Measure(error) * error.Distance);
            List<PieceError> worst = [.. entity.OrderByDescending(error => Measure(error) * error.Distance)];
            double shrink = Math.Clamp(
                Math.Pow(allowed / total / 2, 1.0 / (_dimension + 2)),
                _dimension == 2 ? 0.1 : 0.3,
                0.55
            );
            for (int k = 0; k < worst.Count && total > (k == 0 ? allowed : allowed / 2); k++)
            {
                wishes.Add(new SizeWish(worst[k].Centre, shrink * worst[k].Width));
                total -= Measure(worst[k]) * worst[k].Distance;
            }
        }
        return wishes;
    }

    private List<SizeWish> AroundSmallBodies(RawSimplices cells, List<Point3> points)
    {
        // Cells at a closed surface that are longer than this many of its radii cannot follow a field that dies out
        // there.
        const double MostRadii = 1.5;
        double[] longest = new double[points.Count];
        for (int slot = 0; slot < cells.Vertices.Count; slot++)
        {
            int vertex = cells.Vertices[slot];
            for (int other = slot - slot % 4; other < slot - slot % 4 + 4; other++)
                longest[vertex] = Math.Max(longest[vertex], (points[vertex] - points[cells.Vertices[other]]).Length);
        }
        List<SizeWish> wishes = [];
        foreach (List<PieceError> entity in Entities(_outline.Errors))
        {
            // Euler's formula tells a surface like a sphere from a patch.
            int[] vertices = [.. entity.SelectMany(error => error.Piece.Vertices).Distinct()];
            if (
                2 * vertices.Length != entity.Count + 4
                || vertices.Average(vertex => longest[vertex]) < MostRadii * Size(entity)
            )
                continue;
            Point3 sum = vertices.Aggregate(default(Point3), (total, vertex) => total + points[vertex]);
            wishes.Add(new SizeWish(1.0 / vertices.Length * sum, 0.6 * Size(entity), 0.6));
        }
        return wishes;
    }

    private static IEnumerable<List<PieceError>> Entities(List<PieceError> errors) =>
        errors.GroupBy(error => error.Piece.Entity).Select(entity => entity.ToList());

    private double Measure(PieceError error) => _dimension == 2 ? error.Width : error.Width * error.Width / 3;

    /// <summary>About the radius of a circle or a sphere of the same measure.</summary>
    private double Size(List<PieceError> entity) =>
        _dimension == 2 ? entity.Sum(Measure) / Math.Tau : Math.Sqrt(entity.Sum(Measure) / (2 * Math.Tau));
}
