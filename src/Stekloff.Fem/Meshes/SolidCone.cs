namespace Stekloff.Fem.Meshes;

/// <summary>One solid as the tetrahedra that join an apex to the triangles of its faces.</summary>
internal sealed class SolidCone
{
    /// <summary>
    /// A split of this <see cref="Quality"/> is taken at once. Below it, a better one is worth more tetrahedra.
    /// </summary>
    private const double GoodQuality = 0.1;

    /// <summary>Stands for a vertex at the centre, until it is added to the mesh.</summary>
    private const int AtCentre = -1;

    private readonly RawMesh _mesh;
    private readonly RawSolid _solid;
    private readonly CurvedTetrahedra? _curved;
    private readonly Point3 _apexPosition;
    private readonly int _apex;
    private readonly List<int[]> _bases;

    private SolidCone(RawMesh mesh, RawSolid solid, CurvedTetrahedra? curved, List<int[]> triangles, int apex)
    {
        _mesh = mesh;
        _solid = solid;
        _curved = curved;
        _apex = apex;
        _apexPosition = apex == AtCentre ? CentreOf(mesh, solid, triangles) : mesh.Point(apex);
        _bases = triangles.FindAll(triangle => !triangle.Contains(apex));

        // Either handedness will do, since a mirrored mesh is as good as its original.
        double[] volumes = Arrays.Of(_bases.Count, k => SignedVolume(_bases[k]));
        double total = Spans.Sum(volumes);
        Quality = Math.Abs(total) > 0 ? volumes.Min(volume => volume / total) * volumes.Length : 0;
        IsFolded = Quality > 0 && curved is not null && _bases.Exists(triangle => curved.Folds([.. triangle, apex]));
        Quality = IsFolded || double.IsNaN(Quality) ? 0 : Quality;
    }

    /// <summary>
    /// The least volume of its tetrahedra over their mean, which stretching does not change. It is not positive if one
    /// is flat, inside out or folded.
    /// </summary>
    public double Quality { get; }

    /// <summary>Whether only the curvature spoils it.</summary>
    public bool IsFolded { get; }

    /// <summary>The first good cone from a corner, or else the best from any corner or from the centre.</summary>
    public static SolidCone Of(RawMesh mesh, RawSolid solid, QuadrilateralFaces faces)
    {
        List<int[]> triangles = [];
        List<int> apexes = [.. solid.Corners.Distinct().Order(), AtCentre];
        CurvedTetrahedra? curved = solid.Grid is null ? null : new CurvedTetrahedra(solid, AtCentre);
        foreach (int[] face in solid.Faces())
        {
            int[][] parts = faces.Triangles(face);
            triangles.AddRange(parts);

            // A corner that misses a triangle of its own face would make a flat tetrahedron with it.
            apexes.RemoveAll(apex => face.Contains(apex) && Array.Exists(parts, part => !part.Contains(apex)));
            if (face.Length == 4 && faces[face].Centre is int centre)
                curved?.NoteCentre(centre, face);
        }
        SolidCone? best = null;
        foreach (int apex in apexes)
        {
            var cone = new SolidCone(mesh, solid, curved, triangles, apex);
            if (cone.Quality >= GoodQuality)
                return cone;
            best = best?.Quality > cone.Quality ? best : cone;
        }
        return best!;
    }

    public void AddToMesh()
    {
        RawSimplices cells = _mesh.Simplices(3);
        int apex = _apex == AtCentre ? _mesh.AddPoint(_apexPosition) : _apex;
        foreach (int[] triangle in _bases)
        {
            int[] vertices = [.. triangle, apex];
            if (_curved is not null)
            {
                int[] nodes = [.. vertices, .. _curved.NodesBetween([.. triangle, _apex])];
                cells.Curved.Add(new RawCurvedCell(cells.Count, _solid.Grid!.Order, nodes));
            }
            cells.Add(vertices, _solid.Label, _solid.Id);
        }
        if (_solid.Entity is int entity)
            cells.NoteEntity(entity);
    }

    private static Point3 CentreOf(RawMesh mesh, RawSolid solid, List<int[]> triangles) =>
        solid.Grid?.PositionAt(solid.Shape.Centre)
        ?? Viewpoint.Best(
            [.. triangles.Select(triangle => Array.ConvertAll(triangle, mesh.Point))],
            Point3.Mean([.. solid.Corners.Distinct().Select(mesh.Point)])
        );

    private double SignedVolume(int[] triangle)
    {
        Point3 Ray(int k) => _mesh.Point(triangle[k]) - _apexPosition;
        return Ray(0).Cross(Ray(1)).Dot(Ray(2)) / 6;
    }
}
