using Stekloff.Fem.Reference;

namespace Stekloff.Fem.Meshes;

/// <summary>
/// Splits a mesh's hexahedra, prisms and pyramids into tetrahedra. Each face is cut once for all that have it, and each
/// cell is then filled to fit its faces, so the result conforms however the vertices are numbered.
/// </summary>
internal sealed class SolidSplitter
{
    /// <summary>
    /// A cell whose best split has a lower <see cref="SolidCone.Quality"/> gets vertices in its faces. Its neighbours
    /// pay for those too, so this is kept for slivers.
    /// </summary>
    private const double PoorQuality = 0.01;

    /// <summary>Below this, a tetrahedron is flat but for rounding.</summary>
    private const double LeastQuality = 1e-9;

    private readonly RawMesh _mesh;
    private readonly List<RawSolid> _solids;
    private readonly QuadrilateralFaces _faces;

    /// <summary>The cells that had a split which only their curvature spoilt.</summary>
    private readonly HashSet<RawSolid> _folded = [];

    private SolidSplitter(RawMesh mesh)
    {
        _mesh = mesh;
        _solids = Distinct(mesh);
        _faces = new QuadrilateralFaces(mesh, _solids);
    }

    /// <summary>For a mesh that has been read to its end. One in the plane stays as it is.</summary>
    public static RawMesh Split(RawMesh mesh)
    {
        if (mesh.Solids.Count == 0 && (mesh.Quadrilaterals.Count == 0 || mesh.Simplices(3).Count == 0))
            return mesh;

        // The halves that were made for the plane need not be those of the cells' faces.
        HashSet<int> firstHalves = [.. mesh.Quadrilaterals.Select(listed => listed.FirstHalf)];
        if (firstHalves.Count > 0)
            mesh.Simplices(2).Keep(triangle => !firstHalves.Contains(triangle) && !firstHalves.Contains(triangle - 1));

        var splitter = new SolidSplitter(mesh);
        splitter.CentreFacesOfPoorCells().ForEach(splitter.RecutIfInvalid);
        splitter.FillCells();
        splitter.ShareNodesOnPinnedFaces();
        splitter.CutListedQuadrilaterals();
        return mesh;
    }

    /// <summary>A cell listed once per group is kept once, with all its tags.</summary>
    private static List<RawSolid> Distinct(RawMesh mesh)
    {
        var byCorners = EqualityComparer<int[]>.Create(
            (first, second) => first.AsSpan().SequenceEqual(second),
            corners => HashCode.Combine(corners[0], corners[1], corners[^1])
        );
        int Labels(IEnumerable<RawSolid> copies) =>
            copies.Select(copy => copy.Label).Aggregate(mesh.Simplices(3).Tags.Union);
        return
        [
            .. mesh
                .Solids.GroupBy(solid => solid.Corners.Order().ToArray(), byCorners)
                .Select(copies => copies.First() with { Label = Labels(copies) }),
        ];
    }

    /// <summary>
    /// In a thin cell with warped faces, two diagonals can pass through each other, and no apex helps. Four triangles
    /// around each face's centre follow the warp. Gives the cells that had a poor split at some time.
    /// </summary>
    private List<int> CentreFacesOfPoorCells()
    {
        SortedSet<int> poor = [];
        var pending = new Queue<int>(Indices.UpTo(_solids.Count));
        while (pending.TryDequeue(out int cell))
        {
            RawSolid solid = _solids[cell];
            var cone = SolidCone.Of(_mesh, solid, _faces);
            if (cone.Quality >= PoorQuality)
                continue;
            poor.Add(cell);
            if (cone.IsFolded)
                _folded.Add(solid);
            foreach (int[] corners in solid.Faces())
            {
                if (corners.Length < 4 || _faces[corners] is not { IsPinned: false, Centre: null } face)
                    continue;
                face.Centre =
                    face.Samples?.Nodes[face.Samples.Nodes.Length / 2]
                    ?? solid.Grid?.NodeAt(CurvedTetrahedra.MiddleOf(solid, corners))
                    ?? _mesh.AddPoint(Point3.Mean(Array.ConvertAll(corners, _mesh.Point)));
                face.Cells.FindAll(other => other != cell).ForEach(pending.Enqueue);
            }
        }
        return [.. poor];
    }

    /// <summary>
    /// The last resort, for a cell so distorted that even its faces' centres hide each other: every way to cut its
    /// faces is tried, until one suits it and spoils none of its neighbours.
    /// </summary>
    private void RecutIfInvalid(int cell)
    {
        bool IsValid(int each) => SolidCone.Of(_mesh, _solids[each], _faces).Quality >= LeastQuality;
        if (IsValid(cell))
            return;
        RawSolid solid = _solids[cell];
        QuadrilateralFace[] free =
        [
            .. solid.Faces().Where(face => face.Length == 4).Select(face => _faces[face]).Where(face => !face.IsPinned),
        ];
        List<int> concerned = [cell, .. free.SelectMany(face => face.Cells).Where(IsValid)];
        bool TryFrom(int next)
        {
            if (next == free.Length)
                return concerned.TrueForAll(IsValid);
            if (TryFrom(next + 1))
                return true;
            int? centre = free[next].Centre;
            for (int corner = 0; corner < 2; corner++)
            {
                free[next].CutFrom(corner);
                if (TryFrom(next + 1))
                    return true;
            }
            free[next].Centre = centre;
            return false;
        }
        if (!TryFrom(0))
            throw Refusal(solid);
    }

    private void FillCells()
    {
        int before = _mesh.Simplices(3).Count;
        foreach (RawSolid solid in _solids)
            SolidCone.Of(_mesh, solid, _faces).AddToMesh();
        if (_solids.Count == 0)
            return;
        IEnumerable<string> kinds = _solids
            .CountBy(solid => solid.Shape)
            .Select(kind => $"{kind.Value} {(kind.Value == 1 ? kind.Key.Name : kind.Key.Plural)}");
        _mesh.Warnings.Add(
            $"{_mesh.Source}: its {string.Join(" and ", kinds)} {(_solids.Count == 1 ? "was" : "were")} split into "
                + $"{_mesh.Simplices(3).Count - before} tetrahedra."
        );
    }

    private MeshException Refusal(RawSolid solid)
    {
        Point3 corner = _mesh.Point(solid.Corners[0]);
        bool meetsTriangles = solid.Faces().Exists(face => face.Length == 4 && _faces[face].IsPinned);
        string fault = "is flat, twisted or partly inside out. Check the order of its nodes, or mesh it again";
        if (_folded.Contains(solid))
            fault = "is so curved that it folds over itself. Give the .geo file instead, or use smaller cells";
        else if (meetsTriangles)
        {
            fault =
                "is flat or twisted, or too distorted to be split along the triangles on its quadrilateral faces. "
                + "Check the order of its nodes, or put pyramids between those faces and the tetrahedra";
        }
        return new MeshException(
            $"{_mesh.Source}: element {solid.Id}, a {solid.Shape.Name} near {corner.Describe(3)}, {fault}.",
            MeshRemedy.NoRecombination
        );
    }

    /// <summary>
    /// Curved triangles on a quadrilateral have nodes of their own inside it. The first cell's serve both sides, so
    /// that no gap opens.
    /// </summary>
    private void ShareNodesOnPinnedFaces()
    {
        HashSet<VertexSet> diagonals = [.. _faces.All.Where(face => face.IsPinned).Select(face => face.Diagonal)];
        var shared = new Dictionary<string, int>();
        foreach (RawCurvedCell cell in diagonals.Count > 0 ? _mesh.Simplices(3).Curved : [])
        {
            foreach ((int node, int[] weights) in Lattice.Of(3, cell.Order).Points.Index())
            {
                int[] support = [.. Indices.Where(4, v => weights[v] > 0).OrderBy(v => cell.Nodes[v])];
                int[] vertices = cell.Nodes.At(support);
                if (!vertices.Any(from => vertices.Any(to => diagonals.Contains(VertexSet.Of(from, to)))))
                    continue;
                string point = string.Join(' ', support.Select(v => $"{weights[v]}×{cell.Nodes[v]}"));
                if (!shared.TryAdd(point, cell.Nodes[node]))
                    cell.Nodes[node] = shared[point];
            }
        }
    }

    private void CutListedQuadrilaterals()
    {
        List<long> strays = [];
        foreach (RawQuadrilateral listed in _mesh.Quadrilaterals)
        {
            if (RawSolid.Polygon(listed.Corners) is not int[] face)
                continue;
            if (face.Length == 4 && _faces[face] is { Cells.Count: 0, IsPinned: false })
                strays.Add(listed.Id);
            foreach (int[] triangle in _faces.Triangles(face))
            {
                _mesh.Simplices(2).Add(triangle, listed.Label, listed.Id);
                if (listed.Samples is OutlinePiece samples)
                    _mesh.Outline.Add(samples with { Nodes = [.. triangle, .. samples.Nodes] });
            }
        }
        if (strays.Count > 0)
        {
            _mesh.Warnings.Add(
                $"{_mesh.Source}: element {strays[0]} is a quadrilateral that is the face of no cell, so cells may be "
                    + "missing. Gmsh 4.8 leaves prisms and pyramids out of a Medit file; save it as .msh instead."
            );
        }
    }
}
